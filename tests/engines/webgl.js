// The glsl export's shader pair on bare WebGL 2, hosted as its README says.
export default async function (cases, save) {
  const gl = document.createElement('canvas').getContext('webgl2');
  gl.getExtension('EXT_color_buffer_float');
  gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
  const programs = new Map();

  for (const item of cases) {
    const get = file => fetch(`/${item.name}/${file}`);
    const floats = async file => new Float32Array(await (await get(file)).arrayBuffer());
    const settings = await (await get('settings.json')).json();
    const key = item.vertexShader + item.fragmentShader;
    const program = programs.get(key) ?? programs.set(key, link(gl, item.vertexShader, item.fragmentShader)).get(key);
    gl.useProgram(program);
    const at = name => gl.getUniformLocation(program, name);
    for (const [name, value] of Object.entries({ ...settings.uniforms, ...item.uniforms })) {
      const values = [value].flat();
      if (values.length === 16) gl.uniformMatrix4fv(at(name), false, values);
      else gl[`uniform${values.length}fv`](at(name), values);
    }

    const samplers = Object.entries({
      reliefHeightMap: 'relief_height', reliefSkipMap: 'relief_skip', reliefConeMap: 'relief_cone',
      colorMap: 'color', normalMap: 'normal', ormMap: 'orm', reliefShellMap: '',
    }).filter(([name]) => at(name));
    for (const [unit, [name, file]] of samplers.entries()) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
      gl.uniform1i(at(name), unit);
      if (name === 'reliefShellMap') {
        const table = await floats('relief_shell.bin');
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 1024, table.length / 4096, 0, gl.RGBA, gl.FLOAT, table);
        [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER].forEach(filter => gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST));
      } else {
        const image = await createImageBitmap(await (await get(`${file}.png`)).blob(), { premultiplyAlpha: 'none' });
        gl.texImage2D(gl.TEXTURE_2D, 0, file === 'color' ? gl.SRGB8_ALPHA8 : gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, image);
        gl.generateMipmap(gl.TEXTURE_2D);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
      }
    }

    const attributes = settings.silhouettes
      ? [[await floats('relief_hull.bin'), 1]]
      : [[item.positions, 3], [item.normals, 3], [item.uvs, 2]];
    gl.bindVertexArray(gl.createVertexArray());
    attributes.forEach(([values, size], location) => {
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(values), gl.STATIC_DRAW);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, gl.FLOAT, false, 0, 0);
    });

    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    for (const [attachment, format] of [[gl.COLOR_ATTACHMENT0, gl.RGBA32F], [gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24]]) {
      const buffer = gl.createRenderbuffer();
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, item.width, item.height);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
    }
    gl.viewport(0, 0, item.width, item.height);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    gl.drawArrays(gl.TRIANGLES, 0, attributes[0][0].length / attributes[0][1]);
    const pixels = new Float32Array(4 * item.width * item.height);
    gl.readPixels(0, 0, item.width, item.height, gl.RGBA, gl.FLOAT, pixels);
    if (gl.getError() !== gl.NO_ERROR) console.error(`${item.name}: WebGL reported an error`);
    await save(`${item.name}.floats`, pixels);
  }
}

function link(gl, ...sources) {
  const program = gl.createProgram();
  const logs = sources.map((source, stage) => {
    const shader = gl.createShader([gl.VERTEX_SHADER, gl.FRAGMENT_SHADER][stage]);
    gl.shaderSource(shader, source.replace('#version 330 core', '#version 300 es'));
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return gl.getShaderInfoLog(shader);
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(logs.join('') + gl.getProgramInfoLog(program));
  return program;
}
