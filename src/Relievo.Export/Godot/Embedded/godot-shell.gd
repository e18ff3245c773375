# The class Shell of relief_silhouettes.gd. It is in that file because a game that is exported from selected scenes lacks what
# a script preloads.
const ROW := 1024
const LONGEST_MITRE := 2.5

var has_creases := false

var _positions := PackedVector3Array()
var _normals := PackedVector3Array()
var _uvs := PackedVector2Array()
var _directions := PackedVector3Array()
# For each vertex, the first one at its position.
var _welded := PackedInt32Array()
# Three vertices a face, counter-clockwise as the library has them.
var _corners := PackedInt32Array()
# For the edge opposite each corner: 4 * the neighbouring face + its edge, or -1.
var _links := PackedInt32Array()

func _init(arrays: Array, size: Vector3, to_height: Transform2D) -> void:
	for vertex in arrays[Mesh.ARRAY_VERTEX].size():
		_positions.append(arrays[Mesh.ARRAY_VERTEX][vertex] * size)
		_normals.append((arrays[Mesh.ARRAY_NORMAL][vertex] / size).normalized())
		_uvs.append(to_height * arrays[Mesh.ARRAY_TEX_UV][vertex])
	_weld()

	var indices := PackedInt32Array(range(_positions.size()) if arrays[Mesh.ARRAY_INDEX] == null else arrays[Mesh.ARRAY_INDEX])
	for first in range(0, indices.size() - 2, 3):
		var a := indices[first + 2]
		var b := indices[first + 1]
		var c := indices[first]
		if _welded[a] != _welded[b] and _welded[b] != _welded[c] and _welded[c] != _welded[a]:
			_corners.append_array([a, b, c])
	_link()
	_mitre()

func table() -> ImageTexture:
	var first := 2 * _face_count()
	var stride := 4 if has_creases else 2
	var texels := PackedVector4Array()
	for corner in range(0, _corners.size(), 3):
		var vertices := Vector3(_corners[corner], _corners[corner + 1], _corners[corner + 2]) * stride + Vector3.ONE * first
		texels.append(Vector4(vertices.x, vertices.y, vertices.z, 0 if has_creases else 1))
		texels.append(Vector4(_links[corner], _links[corner + 1], _links[corner + 2], 0))

	var drifts := _drifts() if has_creases else PackedVector2Array()
	for vertex in _positions.size():
		texels.append(_texel(_positions[vertex], _uvs[vertex].x))
		texels.append(_texel(_directions[vertex], _uvs[vertex].y))
		if has_creases:
			texels.append(Vector4(drifts[vertex].x, drifts[vertex].y, 0, 0))
			texels.append(_texel(_normals[vertex], 0))

	var rows := ceili(texels.size() / float(ROW))
	texels.resize(ROW * rows)
	return ImageTexture.create_from_image(Image.create_from_data(ROW, rows, false, Image.FORMAT_RGBAF, texels.to_byte_array()))

## The top, and round an open mesh its sides and bottom. A vertex's code, in CUSTOM0, is 8 * face + 4 on top + its index in the
## face.
func hull(arrays: Array) -> Array:
	var is_open := _links.has(-1)
	var codes := PackedInt32Array()
	for face in _face_count():
		var corners := [4, 5, 6]
		for edge in 3:
			if _links[3 * face + edge] < 0:
				var from := (edge + 1) % 3
				var to := (edge + 2) % 3
				corners.append_array([from, to, to + 4, from, to + 4, from + 4])
		if is_open:
			corners.append_array([0, 2, 1])
		for corner: int in corners:
			codes.append(8 * face + corner)

	# Godot's front faces run clockwise.
	codes.reverse()
	var result := []
	result.resize(Mesh.ARRAY_MAX)
	result[Mesh.ARRAY_CUSTOM0] = PackedFloat32Array(Array(codes))
	for kind: int in [Mesh.ARRAY_VERTEX, Mesh.ARRAY_NORMAL, Mesh.ARRAY_COLOR, Mesh.ARRAY_TEX_UV, Mesh.ARRAY_TEX_UV2]:
		if arrays[kind] != null:
			var values: Variant = arrays[kind].slice(0, 0)
			for code in codes:
				values.append(arrays[kind][_corners[3 * (code >> 3) + (code & 3)]])
			result[kind] = values
	return result

static func _texel(vector: Vector3, last: float) -> Vector4:
	return Vector4(vector.x, vector.y, vector.z, last)

func _face_count() -> int:
	return floori(_corners.size() / 3.0)

# Moves vertices that differ only by rounding to one position.
func _weld() -> void:
	var box := AABB(_positions[0], Vector3.ZERO)
	for point in _positions:
		box = box.expand(point)
	var reach := maxf(box.size.length() * 2e-6, 1e-20)
	var first_in := {}
	for vertex in _positions.size():
		var place := (_positions[vertex] - box.position) / reach
		var first := vertex
		for corner in 8:
			var nudge := Vector3(corner & 1, corner >> 1 & 1, corner >> 2) * 2 - Vector3.ONE
			first = first_in.get(Vector3i(((place + nudge) / 8).round()), first)
		if first == vertex:
			first_in[Vector3i((place / 8).round())] = vertex
		_positions[vertex] = _positions[first]
		_welded.append(first)

func _link() -> void:
	_links.resize(_corners.size())
	_links.fill(-1)
	var waiting := {}
	for face in _face_count():
		for edge in 3:
			var from := _welded[_corners[3 * face + (edge + 1) % 3]]
			var to := _welded[_corners[3 * face + (edge + 2) % 3]]
			var other: int = waiting.get(Vector2i(to, from), -1)
			if waiting.erase(Vector2i(to, from)):
				_links[3 * face + edge] = other
				_links[3 * (other >> 2) + (other & 3)] = 4 * face + edge
			else:
				waiting[Vector2i(from, to)] = 4 * face + edge

# One offset direction for all the vertices at a position: least squares for D . n = 1, so that a hard edge has no gap.
func _mitre() -> void:
	# Godot keeps normals in 16 bits, so those of one smooth vertex may differ by this much.
	const SAME := 1e-3
	var groups := {}
	for vertex in _positions.size():
		var group: Array = groups.get_or_add(_welded[vertex], [])
		if not group.any(func(other: Vector3): return other.distance_to(_normals[vertex]) < SAME):
			group.append(_normals[vertex])

	for vertex in _positions.size():
		_directions.append(_fit(groups[vertex]) if _welded[vertex] == vertex else _directions[_welded[vertex]])
		has_creases = has_creases or _directions[vertex].distance_to(_normals[vertex]) > SAME

static func _fit(normals: Array) -> Vector3:
	var mean: Vector3 = normals.reduce(func(sum: Vector3, normal: Vector3): return sum + normal)
	if normals.size() == 1 or mean.length() < 1e-3:
		return normals[0]
	mean = mean.normalized()
	var moments := Basis.from_scale(Vector3.ONE * 1e-3)
	var shortfall := Vector3.ZERO
	for normal: Vector3 in normals:
		for axis in 3:
			moments[axis] += normal * normal[axis]
		shortfall += normal * (1 - normal.dot(mean))
	return (mean + moments.inverse() * shortfall).limit_length(LONGEST_MITRE)

# How far each vertex's UVs move over one metre of offset, so that relief stands along the normal where the direction leans.
func _drifts() -> PackedVector2Array:
	var sums := PackedVector3Array()
	sums.resize(_positions.size())
	for first in range(0, _corners.size(), 3):
		var face := _corners.slice(first, first + 3)
		var a := _positions[face[1]] - _positions[face[0]]
		var b := _positions[face[2]] - _positions[face[0]]
		var up := a.cross(b)
		if up.length_squared() == 0:
			continue
		for vertex in face:
			# The lean's coordinates along the two edges, by the basis that is dual to them.
			var lean := _directions[vertex].slide(_normals[vertex]) / up.length_squared()
			var drift := (_uvs[face[1]] - _uvs[face[0]]) * lean.dot(b.cross(up)) + (_uvs[face[2]] - _uvs[face[0]]) * lean.dot(up.cross(a))
			sums[vertex] += Vector3(drift.x, drift.y, 1)

	var drifts := PackedVector2Array()
	for sum in sums:
		drifts.append(Vector2(sum.x, sum.y) / maxf(sum.z, 1))
	return drifts
