# Opens each export's own demo scene, and prints what the engine draws of it. A case's `use` names a function that changes it
# first.
extends Node

# Frames have 8 bits and pass through inexact sRGB curves, so a number travels as five bits in each channel.
const PROBE = """
	int code = int(fract(probe_axis == 0 ? pixel.uvh.x : pixel.uvh.y) * 32768.0);
	ALBEDO = (vec3(float(code >> 10 & 31), float(code >> 5 & 31), float(code & 31)) * 6.0 + 64.0) / 255.0;
"""

var shaders := {}

func _ready() -> void:
	ResourceLoader.add_resource_format_loader(load("res://godot-png.gd").new(), true)
	for item in JSON.parse_string(FileAccess.get_file_as_string("res://cases.json")):
		var viewport := SubViewport.new()
		viewport.size = Vector2i(item.width, item.height)
		viewport.own_world_3d = true
		viewport.msaa_3d = Viewport.MSAA_4X if item.shows == "demo" else Viewport.MSAA_DISABLED
		var demo: Node = load("res://%s/demo.tscn" % item.folder).instantiate()
		var subject: Node3D = demo.get_node("Relief")
		var found: Variant = call(item.use, subject, item) if item.use else null
		save(item.name + ".json", JSON.stringify(found).to_utf8_buffer())
		if item.shows != "demo":
			demo.get_node("World").environment.background_mode = Environment.BG_COLOR
			demo.get_node("World").environment.sky = null
		viewport.add_child(demo)
		add_child(viewport)

		if item.shows == "hits":
			var material: ShaderMaterial = subject.material_override
			material.shader = probe(material.shader)
			demo.get_node("Light1").visible = false
			for axis in 2:
				material.set_shader_parameter("probe_axis", axis)
				if subject.has_method("rebuild"):
					subject.rebuild()
				await draw(viewport, "%s.%d.png" % [item.name, axis])
			if item.flood:
				demo.add_child(flood(item.flood))
				await draw(viewport, item.name + ".flooded.png")
		else:
			await draw(viewport, item.name + ".png")
		remove_child(viewport)
		viewport.queue_free()
	print("finished")

# ---- Uses

func with_shadow_map(subject: MeshInstance3D, _item: Dictionary) -> void:
	subject.get_parent().get_node("Light1").shadow_enabled = true

func with_shader(subject: MeshInstance3D, item: Dictionary) -> void:
	subject.material_override.shader = load("res://%s/%s" % [item.folder, item.file])

func with_material(subject: MeshInstance3D, item: Dictionary) -> void:
	subject.material_override = load("res://%s/%s" % [item.folder, item.file])

# The editor writes a material anew when a value changes, and it must still load then.
func saved_again(subject: MeshInstance3D, _item: Dictionary) -> Dictionary:
	ResourceSaver.save(subject.material_override, "/tmp/again.tres")
	var material: ShaderMaterial = ResourceLoader.load("/tmp/again.tres", "", ResourceLoader.CACHE_MODE_IGNORE_DEEP)
	subject.material_override = material

	# A material of the user's own, which has nothing of the export's but the shader and the height.
	var own := ShaderMaterial.new()
	own.shader = material.shader
	own.set_shader_parameter("relief_height_texture", material.get_shader_parameter("relief_height_texture"))
	ResourceSaver.save(own, "/tmp/own.tres")
	return {
		"name": material.resource_name,
		"uniforms": material.shader.get_shader_uniform_list().map(func(uniform): return uniform.name),
		"dependencies": dependencies("/tmp/own.tres"),
	}

func count_samplers(subject: MeshInstance3D, _item: Dictionary) -> int:
	return subject.material_override.shader.get_shader_uniform_list().filter(func(each): return each.type == TYPE_OBJECT).size()

func survey(subject: Node3D, item: Dictionary) -> Dictionary:
	var materials := subject.get_children().map(func(child): return child.material_override)
	return {
		"shaders": materials.map(func(material): return material.shader.resource_path if material is ShaderMaterial else "none"),
		"dependencies": dependencies("res://%s/scene.tscn" % item.folder),
	}

# Gives a flat material one of StandardMaterial3D's features, or stands that material in with the same.
func with_feature(subject: MeshInstance3D, item: Dictionary) -> void:
	var ours: ShaderMaterial = subject.material_override.duplicate()
	var theirs := StandardMaterial3D.new()
	theirs.albedo_color = ours.get_shader_parameter("color_tint")
	theirs.roughness = ours.get_shader_parameter("roughness_scale")
	theirs.metallic = ours.get_shader_parameter("metallic_scale")
	subject.material_override = theirs if item.standard else ours
	match item.feature:
		"colors":
			theirs.vertex_color_use_as_albedo = true
			var copies := MultiMeshInstance3D.new()
			copies.multimesh = MultiMesh.new()
			copies.multimesh.transform_format = MultiMesh.TRANSFORM_3D
			copies.multimesh.use_colors = true
			copies.multimesh.mesh = subject.mesh
			copies.multimesh.instance_count = 1
			copies.multimesh.set_instance_transform(0, Transform3D(Basis(), Vector3(0.6, 0, -0.6)))
			copies.multimesh.set_instance_color(0, Color(0.3, 1, 0.3))
			copies.material_override = subject.material_override
			subject.add_child(copies)
		"uv2":
			theirs.ao_enabled = true
			theirs.ao_on_uv2 = true
			theirs.ao_texture = ours.get_shader_parameter("uv2_occlusion_texture")
			var world: Environment = subject.get_parent().get_node("World").environment
			world.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
			world.ambient_light_color = Color.WHITE
		"detail":
			ours.shader = with_option(ours.shader, "USE_DETAIL")
			ours.set_shader_parameter("detail_strength", 1.0)
			ours.set_shader_parameter("detail_blend_mode", BaseMaterial3D.BLEND_MODE_MUL)
			theirs.detail_enabled = true
			theirs.detail_blend_mode = BaseMaterial3D.BLEND_MODE_MUL
			theirs.detail_albedo = ramp(Color.RED, Color.CYAN, Vector2.RIGHT)
			theirs.detail_mask = ramp(Color.WHITE, Color.GRAY, Vector2.DOWN)
			ours.set_shader_parameter("detail_color_texture", theirs.detail_albedo)
			ours.set_shader_parameter("detail_mask_texture", theirs.detail_mask)
		"blend":
			ours.shader = with_option(ours.shader, "USE_ALPHA_BLEND")
			theirs.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
			theirs.albedo_texture = ramp(Color.WHITE, Color.TRANSPARENT, Vector2.DOWN)
			ours.set_shader_parameter("color_texture", theirs.albedo_texture)

# ---- Tools

# What a game that is exported from selected scenes gets with a file.
func dependencies(path: String) -> Array:
	var found := []
	for entry in ResourceLoader.get_dependencies(path):
		var file := entry.get_slice("::", entry.get_slice_count("::") - 1)
		file = (path.get_base_dir().path_join(file) if file.is_relative_path() else file).simplify_path()
		found += [file] + ([] if file.ends_with(".png") else dependencies(file))
	return found

func ramp(from: Color, to: Color, along: Vector2) -> Texture2D:
	var image := Image.create_empty(32, 32, false, Image.FORMAT_RGBA8)
	for index in 32 * 32:
		var texel := Vector2i(index % 32, index >> 5)
		image.set_pixelv(texel, from.lerp(to, along.dot(texel) / 31))
	return ImageTexture.create_from_image(image)

func whole_text(path: String) -> String:
	var text := FileAccess.get_file_as_string(path)
	for include in RegEx.create_from_string('#include "(.*)"').search_all(text):
		text = text.replace(include.get_string(), whole_text(path.get_base_dir().path_join(include.get_string(1)).simplify_path()))
	return text

# Cases whose code is the same share one shader, as it is slow to compile.
func shader_of(code: String) -> Shader:
	if not shaders.has(code):
		shaders[code] = Shader.new()
		shaders[code].code = code
	return shaders[code]

func with_option(shader: Shader, option: String) -> Shader:
	return shader_of(whole_text(shader.resource_path).replace("#define %s 0" % option, "#define %s 1" % option))

# The exported shader with its colour replaced by the hit.
func probe(shader: Shader) -> Shader:
	var code := whole_text(shader.resource_path)
	return shader_of(code.replace("    ALBEDO = color.rgb;", PROBE).replace("    EMISSION = ", "    // ")
		.replace("void fragment()", "uniform int probe_axis;\nvoid fragment()")
		.replace("diffuse_burley", "diffuse_burley" if code.contains("#define RELIEF_TECHNIQUE RELIEF_FLAT") else "unshaded"))

# A black sheet, which hides whatever relief the depth buffer has under it.
func flood(level: float) -> MeshInstance3D:
	var sheet := MeshInstance3D.new()
	sheet.mesh = PlaneMesh.new()
	sheet.mesh.size = Vector2(8, 8)
	sheet.position.y = level
	sheet.material_override = StandardMaterial3D.new()
	sheet.material_override.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	sheet.material_override.albedo_color = Color.BLACK
	return sheet

func draw(viewport: SubViewport, file: String) -> void:
	viewport.render_target_update_mode = SubViewport.UPDATE_ONCE
	await RenderingServer.frame_post_draw
	save(file, viewport.get_texture().get_image().save_png_to_buffer())

func save(file: String, bytes: PackedByteArray) -> void:
	print("save %s %s" % [file, Marshalls.raw_to_base64(bytes)])
