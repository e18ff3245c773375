# For the benchmarks: times frames of each export's demo with its own shaders, and with Godot's StandardMaterial3D.
extends Node

func _ready() -> void:
	ResourceLoader.add_resource_format_loader(load("res://godot-png.gd").new(), true)
	for item in JSON.parse_string(FileAccess.get_file_as_string("res://cases.json")):
		var viewport := SubViewport.new()
		viewport.size = Vector2i(item.width, item.height)
		viewport.own_world_3d = true
		var demo: Node = load("res://%s/demo.tscn" % item.name).instantiate()
		var subject: MeshInstance3D = demo.get_node("Relief")
		viewport.add_child(demo)
		add_child(viewport)

		var exact: ShaderMaterial = subject.material_override
		var cone: ShaderMaterial = exact.duplicate()
		cone.shader = load("res://%s/relief_cone.gdshader" % item.name)
		var peers := {"flat": standard(exact, item, false), "deep": standard(exact, item, true), "cone": cone, "exact": exact}

		# The peers take turns, so whatever else the machine does falls on all alike. The first round compiles the shaders.
		var times := {}
		for round in int(item.rounds) + 1:
			for peer: String in peers:
				subject.material_override = peers[peer]
				viewport.render_target_update_mode = SubViewport.UPDATE_ONCE
				await RenderingServer.frame_pre_draw
				var start := clock()
				await RenderingServer.frame_post_draw

				# Reading the picture waits for the device.
				var picture := viewport.get_texture().get_image()
				var elapsed := clock() - start
				if round > 0:
					times.get_or_add(peer, []).append(elapsed)
				else:
					save("%s-%s.png" % [item.name, peer], picture.save_png_to_buffer())
		save(item.name + ".json", JSON.stringify(times).to_utf8_buffer())
		remove_child(viewport)
		viewport.queue_free()
	print("finished")

# In milliseconds. The server chooses between wall time and processor time.
func clock() -> float:
	return JavaScriptBridge.eval("""{
		const request = new XMLHttpRequest();
		request.open('GET', '/clock', false);
		request.send();
		Number(request.response);
	}""")

# The same maps and filters. Deep parallax is at Godot's default of 8 to 32 layers.
func standard(like: ShaderMaterial, item: Dictionary, deep: bool) -> BaseMaterial3D:
	var material := ORMMaterial3D.new()
	material.texture_filter = BaseMaterial3D.TEXTURE_FILTER_LINEAR_WITH_MIPMAPS_ANISOTROPIC
	material.albedo_texture = like.get_shader_parameter("color_texture")
	material.normal_texture = like.get_shader_parameter("normal_texture")
	material.normal_enabled = true
	material.orm_texture = like.get_shader_parameter("orm_texture")
	material.ao_enabled = true
	if deep:
		var height := Image.load_from_file("/%s/plain_height.png" % item.name)
		height.generate_mipmaps()
		material.heightmap_enabled = true
		material.heightmap_deep_parallax = true
		material.heightmap_texture = ImageTexture.create_from_image(height)
		material.heightmap_scale = 100 * item.thickness
	return material

func save(file: String, bytes: PackedByteArray) -> void:
	print("save %s %s" % [file, Marshalls.raw_to_base64(bytes)])
