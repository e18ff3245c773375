# Opens each export's own demo scene, and prints what the engine draws of it.
extends Node

# Frames have 8 bits and pass through inexact sRGB curves, so a number travels as five bits in each channel.
const PROBE = """
	int code = int(fract(probe_axis == 0 ? pixel.uv.x : pixel.uv.y) * 32768.0);
	ALBEDO = (vec3(float(code >> 10 & 31), float(code >> 5 & 31), float(code & 31)) * 6.0 + 64.0) / 255.0;
"""

var probes := {}

func _ready() -> void:
	for item in JSON.parse_string(FileAccess.get_file_as_string("res://cases.json")):
		var viewport := SubViewport.new()
		viewport.size = Vector2i(item.width, item.height)
		viewport.own_world_3d = true
		var demo: Node = load("res://%s/demo.tscn" % item.name).instantiate()
		var material: ShaderMaterial = demo.get_node("Relief").material_override
		var world: Environment = demo.get_node("World").environment
		viewport.add_child(demo)
		add_child(viewport)
		save(item.name + ".txt", JSON.stringify({
			"name": material.resource_name,
			"uniforms": material.shader.get_shader_uniform_list().map(func(uniform): return uniform.name),
		}).to_utf8_buffer())

		if item.shows == "demo":
			demo.get_node("Relief").material_override = saved_again(material)
		else:
			world.background_mode = Environment.BG_COLOR
			world.sky = null
		if item.shows == "hits":
			material.shader = probe(material.shader)
			demo.get_node("Light1").visible = false
			for axis in 2:
				material.set_shader_parameter("probe_axis", axis)
				await draw(viewport, "%s.%d.png" % [item.name, axis])
			demo.add_child(flood(item.flood))
			await draw(viewport, item.name + ".flooded.png")
		else:
			demo.get_node("Light1").shadow_enabled = item.name == "lit"
			if item.standard:
				demo.get_node("Relief").material_override = standard(material)
			await draw(viewport, item.name + ".png")
		remove_child(viewport)
		viewport.queue_free()
	print("finished")

# The exported shader with its colour replaced by the hit. Cases whose code is the same share one, as it is slow to compile.
func probe(shader: Shader) -> Shader:
	var folder := shader.resource_path.get_base_dir()
	var code := shader.code.replace('#include "relief.gdshaderinc"', FileAccess.get_file_as_string(folder + "/relief.gdshaderinc"))
	if not probes.has(code):
		probes[code] = Shader.new()
		probes[code].code = code.replace("    ALBEDO = color.rgb;", PROBE).replace("    EMISSION = ", "    // ") \
			.replace("void fragment()", "uniform int probe_axis;\nvoid fragment()") \
			.replace("diffuse_burley", "diffuse_burley" if code.contains("RELIEF_TECHNIQUE RELIEF_FLAT") else "unshaded")
	return probes[code]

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

# The editor writes a material anew when a value changes, and it must still load then.
func saved_again(material: Material) -> Material:
	ResourceSaver.save(material, "/tmp/again.tres")
	return ResourceLoader.load("/tmp/again.tres", "", ResourceLoader.CACHE_MODE_IGNORE_DEEP)

func standard(like: ShaderMaterial) -> StandardMaterial3D:
	var material := StandardMaterial3D.new()
	material.albedo_color = like.get_shader_parameter("color_tint")
	material.roughness = like.get_shader_parameter("roughness_scale")
	material.metallic = like.get_shader_parameter("metallic_scale")
	return material

func draw(viewport: SubViewport, file: String) -> void:
	viewport.render_target_update_mode = SubViewport.UPDATE_ONCE
	await RenderingServer.frame_post_draw
	save(file, viewport.get_texture().get_image().save_png_to_buffer())

func save(file: String, bytes: PackedByteArray) -> void:
	print("save %s %s" % [file, Marshalls.raw_to_base64(bytes)])
