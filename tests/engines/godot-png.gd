# Stands in for the editor's importer, which the runtime lacks: a PNG becomes a texture with mipmaps, if its import file asks for
# them.
extends ResourceFormatLoader

func _get_recognized_extensions() -> PackedStringArray:
	return ["png"]

func _handles_type(type: StringName) -> bool:
	return type == &"Texture2D"

func _get_resource_type(path: String) -> String:
	return "ImageTexture" if path.get_extension() == "png" else ""

func _load(path: String, _original_path: String, _use_sub_threads: bool, _cache_mode: int) -> Variant:
	var settings := ConfigFile.new()
	var image := Image.new()
	if settings.load(path + ".import") != OK or image.load_png_from_buffer(FileAccess.get_file_as_bytes(path)) != OK:
		return ERR_FILE_CORRUPT
	if settings.get_value("params", "mipmaps/generate", false):
		image.generate_mipmaps()

	# A compressed normal map has no blue.
	if settings.get_value("params", "compress/normal_map", 0) == 1:
		image.convert(Image.FORMAT_RG8)
	return ImageTexture.create_from_image(image)
