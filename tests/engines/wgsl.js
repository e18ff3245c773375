// The wgsl export on bare WebGPU, through its own relief.js and demo.js.
export default async function (cases, save) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  device.addEventListener('uncapturederror', event => console.error(event.error.message));
  for (const item of cases) {
    const result = item.code ? compile(device, item, save) : item.shows === 'demo' ? demo(item, save) : draw(device, item, save);
    await result.catch(error => console.error(`${item.name}: ${error.message}`));
  }
}

// With a count, it also calls the code's probe() for each index below that.
async function compile(device, { name, code, count }, save) {
  const caller = `
    @group(0) @binding(0) var<storage, read_write> values: array<vec4f>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) { values[id.x] = probe(i32(id.x)); }`;
  const module = device.createShaderModule({ code: count ? code + caller : code });
  const { messages } = await module.getCompilationInfo();
  messages.forEach(message => console.error(`${name}:${message.lineNum}: ${message.message}`));
  if (!count) return;

  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const values = device.createBuffer({ size: 16 * count, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0), entries: [{ binding: 0, resource: { buffer: values } }],
  }));
  pass.dispatchWorkgroups(count);
  pass.end();
  const copy = buffer => encoder.copyBufferToBuffer(values, 0, buffer, 0, values.size);
  await save(`${name}.floats`, await readBack(device, encoder, values.size, copy));
}

async function readBack(device, encoder, size, copy) {
  const buffer = device.createBuffer({ size, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  copy(buffer);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  return new Float32Array(buffer.getMappedRange());
}

async function draw(device, item, save) {
  const { createExample } = await import(`/${item.folder.split('/')[1]}/demo.js`);
  const corners = Array.from({ length: item.uvs.length / 2 }, (_, at) =>
    [item.positions.slice(3 * at, 3 * at + 3), item.normals.slice(3 * at, 3 * at + 3), item.uvs.slice(2 * at, 2 * at + 2),
      item.weights.slice(3 * at, 3 * at + 3)]);
  const [format, size] = ['rgba32float', [item.width, item.height]];
  const example = await createExample(device, new URL(item.folder, location.href),
    { format, maps: item.maps, vertices: new Float32Array(corners.flat(2)) });
  const texture = device.createTexture({ size, format, usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC });
  example(texture, item.uniforms);

  const [encoder, row] = [device.createCommandEncoder(), 4 * item.width];
  const copy = buffer => encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 4 * row }, size);
  const pixels = await readBack(device, encoder, 4 * row * item.height, copy);

  // The test reads floats as OpenGL gives them, last row first.
  const rows = Array.from({ length: item.height }, (_, y) => pixels.slice(y * row, (y + 1) * row));
  await save(`${item.name}.floats`, new Blob(rows.reverse()));
}

// The page as a user opens it. Its canvas is read in the task that drew it, when the page takes its message away.
async function demo(item, save) {
  const frame = Object.assign(document.createElement('iframe'),
    { src: `/${item.name}/index.html`, width: item.width, height: item.height });
  await new Promise(resolve => {
    frame.onload = resolve;
    document.body.append(frame);
  });
  const page = frame.contentDocument;
  const picture = await new Promise((resolve, reject) => new MutationObserver(() => {
    const message = page.querySelector('p');
    if (message) reject(new Error(message.textContent));
    else resolve(page.querySelector('canvas').toDataURL());
  }).observe(page.body, { childList: true, subtree: true }));
  await save(`${item.name}.png`, await (await fetch(picture)).blob());
  await save(`${item.name}.txt`, page.title);
}
