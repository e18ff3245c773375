# The class Shell of relief_silhouettes.gd. It is in that file because a game that is exported from selected scenes lacks what
# a script preloads.
#
# Each face has a prism, whose corners are numbered so:
#
#     4 ---- 5 ---- 6     top
#     |      |      |
#     0 ---- 1 ---- 2     bottom: the face's own three vertices
#
# A vertex of the hull has the code 8 * face + corner. Edge i of a face is the one opposite its vertex i.
const TOP := 4

# Texels in a row of the table, as the library reads it.
const TABLE_WIDTH := 1024
# The longest offset direction. A blade-like edge would otherwise throw its mitre far out.
const LONGEST_MITRE := 2.5
# Pulls a mitre towards the mean normal along the directions that the normals leave open.
const MITRE_STIFFNESS := 1e-3
# Vertices that are this close, as a share of the mesh's diagonal, differ only by rounding.
const WELD_DISTANCE := 2e-6
# Godot keeps normals in 16 bits, so those of one smooth vertex may differ by this much.
const SAME_NORMAL := 1e-3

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
var _neighbours := PackedInt32Array()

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
	_find_neighbours()
	_find_directions()

## A float RGBA texture of all the faces, and then all the vertices. Each pair of brackets is a texel:
##     face      [the first texels of its three vertices, 1 without creases]  [its three neighbours, 0]
##     vertex    [position, u]  [direction, v]     and with creases     [drift of uv, 0, 0]  [normal, 0]
func table() -> ImageTexture:
	var first := 2 * _face_count()
	var stride := 4 if has_creases else 2
	var texels := PackedVector4Array()
	for corner in range(0, _corners.size(), 3):
		var vertices := Vector3(_corners[corner], _corners[corner + 1], _corners[corner + 2]) * stride + Vector3.ONE * first
		texels.append(Vector4(vertices.x, vertices.y, vertices.z, 0 if has_creases else 1))
		texels.append(Vector4(_neighbours[corner], _neighbours[corner + 1], _neighbours[corner + 2], 0))

	var drifts := _drifts() if has_creases else PackedVector2Array()
	for vertex in _positions.size():
		texels.append(_texel(_positions[vertex], _uvs[vertex].x))
		texels.append(_texel(_directions[vertex], _uvs[vertex].y))
		if has_creases:
			texels.append(Vector4(drifts[vertex].x, drifts[vertex].y, 0, 0))
			texels.append(_texel(_normals[vertex], 0))

	var rows := ceili(texels.size() / float(TABLE_WIDTH))
	texels.resize(TABLE_WIDTH * rows)
	var image := Image.create_from_data(TABLE_WIDTH, rows, false, Image.FORMAT_RGBAF, texels.to_byte_array())
	return ImageTexture.create_from_image(image)

## The hull's surface arrays. Each vertex has its code in CUSTOM0, and otherwise the attributes of the mesh's vertex.
func hull(arrays: Array) -> Array:
	# Godot's front faces run clockwise.
	var codes := _hull_codes()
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

# The hull's triangles: each prism's top and, for an open mesh, the outer sides and the bottoms.
func _hull_codes() -> PackedInt32Array:
	var is_open := _neighbours.has(-1)
	var codes := PackedInt32Array()
	for face in _face_count():
		var corners := [TOP, TOP + 1, TOP + 2]
		for edge in 3:
			if _neighbours[3 * face + edge] < 0:
				var from := (edge + 1) % 3
				var to := (edge + 2) % 3
				corners.append_array([from, to, TOP + to, from, TOP + to, TOP + from])
		if is_open:
			corners.append_array([0, 2, 1])
		for corner: int in corners:
			codes.append(8 * face + corner)
	return codes

static func _texel(vector: Vector3, last: float) -> Vector4:
	return Vector4(vector.x, vector.y, vector.z, last)

func _face_count() -> int:
	return floori(_corners.size() / 3.0)

# Moves vertices that differ only by rounding to one position.
func _weld() -> void:
	var box := AABB(_positions[0], Vector3.ZERO)
	for point in _positions:
		box = box.expand(point)
	var weld_distance := maxf(box.size.length() * WELD_DISTANCE, 1e-20)
	# A spatial hash whose cells are 8 such distances wide.
	var first_in_cell := {}
	for vertex in _positions.size():
		var scaled := (_positions[vertex] - box.position) / weld_distance
		var first := vertex
		# Two near vertices may fall in neighbouring cells, so look at each corner of the box round this one.
		for corner in 8:
			var offset := Vector3(corner & 1, corner >> 1 & 1, corner >> 2) * 2 - Vector3.ONE
			first = first_in_cell.get(Vector3i(((scaled + offset) / 8).round()), first)
		if first == vertex:
			first_in_cell[Vector3i((scaled / 8).round())] = vertex
		_positions[vertex] = _positions[first]
		_welded.append(first)

func _find_neighbours() -> void:
	_neighbours.resize(_corners.size())
	_neighbours.fill(-1)
	# The half-edges whose twins, which run the other way, have not been met yet.
	var unpaired := {}
	for face in _face_count():
		for edge in 3:
			var from := _welded[_corners[3 * face + (edge + 1) % 3]]
			var to := _welded[_corners[3 * face + (edge + 2) % 3]]
			var other: int = unpaired.get(Vector2i(to, from), -1)
			if unpaired.erase(Vector2i(to, from)):
				_neighbours[3 * face + edge] = other
				_neighbours[3 * (other >> 2) + (other & 3)] = 4 * face + edge
			else:
				unpaired[Vector2i(from, to)] = 4 * face + edge

# All the vertices at a position are offset along one direction, so that a hard edge opens no gap.
func _find_directions() -> void:
	var groups := {}
	for vertex in _positions.size():
		var group: Array = groups.get_or_add(_welded[vertex], [])
		if not group.any(func(other: Vector3): return other.distance_to(_normals[vertex]) < SAME_NORMAL):
			group.append(_normals[vertex])

	for vertex in _positions.size():
		_directions.append(_fit_mitre(groups[vertex]) if _welded[vertex] == vertex else _directions[_welded[vertex]])
		has_creases = has_creases or _directions[vertex].distance_to(_normals[vertex]) > SAME_NORMAL

# The direction D that moves every face by one unit, as nearly as it can. With m the mean normal and k the stiffness:
#     minimise   sum (D . n - 1)^2 + k |D - m|^2
#     so         (sum n n^T + k I) (D - m) = sum n (1 - n . m)
static func _fit_mitre(normals: Array) -> Vector3:
	var mean: Vector3 = normals.reduce(func(sum: Vector3, normal: Vector3): return sum + normal)
	if normals.size() == 1 or mean.length() < 1e-3:
		return normals[0]
	mean = mean.normalized()
	var matrix := Basis.from_scale(Vector3.ONE * MITRE_STIFFNESS)
	var residual := Vector3.ZERO
	for normal: Vector3 in normals:
		for axis in 3:
			matrix[axis] += normal * normal[axis]
		residual += normal * (1 - normal.dot(mean))
	return (mean + matrix.inverse() * residual).limit_length(LONGEST_MITRE)

# How far each vertex's UVs move over one metre of offset, so that relief stands along the normal where the direction leans.
func _drifts() -> PackedVector2Array:
	# The sum over each vertex's faces in x and y, and their number in z.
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
			var along_a := lean.dot(b.cross(up))
			var along_b := lean.dot(up.cross(a))
			var drift := (_uvs[face[1]] - _uvs[face[0]]) * along_a + (_uvs[face[2]] - _uvs[face[0]]) * along_b
			sums[vertex] += Vector3(drift.x, drift.y, 1)

	var drifts := PackedVector2Array()
	for sum in sums:
		drifts.append(Vector2(sum.x, sum.y) / maxf(sum.z, 1))
	return drifts
