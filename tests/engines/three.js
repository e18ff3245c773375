// The three export on npm's three, used as its README says.
import * as THREE from 'three';

export default async function (cases, save) {
  const renderer = new THREE.WebGLRenderer();
  renderer.shadowMap.enabled = true;
  for (const item of cases) {
    if (item.shows === 'demo') {
      await save(`${item.name}.png`, await demo(item));
      continue;
    }

    const mesh = await dress(item, await import(`/${item.name}/relief.js`));
    const scene = new THREE.Scene().add(mesh, ...item.lights.map(makeLight));
    for (const other of item.others) {
      const plain = new THREE.Mesh(makeGeometry(other), new THREE.MeshStandardMaterial());
      scene.add(Object.assign(plain, { castShadow: true, receiveShadow: true }));
    }

    const target = new THREE.WebGLRenderTarget(item.width, item.height, { type: THREE.FloatType });
    renderer.setRenderTarget(target);
    renderer.setClearColor(0, 0);
    renderer.render(scene, makeCamera(item));
    const pixels = new Float32Array(4 * item.width * item.height);
    renderer.readRenderTargetPixels(target, 0, 0, item.width, item.height, pixels);
    await save(`${item.name}.floats`, pixels);
  }
}

async function dress(item, { addRelief, addSilhouettes, loadMaterial, loadRelief }) {
  // Under a perspective camera the mesh keeps glTF's v; under the other it has three's own, and a material of the user's.
  const flipY = item.camera.ortho !== null;
  const material = flipY
    ? addRelief(new THREE.MeshPhysicalMaterial({ clearcoat: 1, sheen: 1 }), await loadRelief())
    : await loadMaterial({ flipY });
  const mesh = new THREE.Mesh(makeGeometry(item, flipY), material);
  if (item.name === 'mirrored-orthographic') {
    // The relief must follow the repeat of the user's own map.
    material.map = Object.assign(new THREE.DataTexture(new Uint8Array(4), 1, 1), { flipY, needsUpdate: true });
    material.map.repeat.set(4, 4);
    mesh.geometry.attributes.uv.array.forEach((value, i, uvs) => { uvs[i] = value / 4; });
  }
  mesh.applyMatrix4(new THREE.Matrix4().fromArray(item.uniforms.model));
  mesh.castShadow = mesh.receiveShadow = true;
  if (item.silhouettes) addSilhouettes(mesh);
  if (item.shows === 'hits') {
    const { onBeforeCompile } = mesh.material;
    mesh.material.onBeforeCompile = shader => {
      onBeforeCompile(shader);
      const probe = 'gl_FragColor = vec4(relief.side ? relief.uvh.xy : relief.uv, gl_FragDepth, 1.0);';
      shader.fragmentShader = shader.fragmentShader.replace(/}\s*$/, `${probe}\n}`);
    };
  }
  return mesh;
}

function makeGeometry({ positions, normals, uvs }, flipY = false) {
  return new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(positions, 3))
    .setAttribute('normal', new THREE.Float32BufferAttribute(normals, 3))
    .setAttribute('uv', new THREE.Float32BufferAttribute(uvs.map((value, i) => (flipY && i % 2 ? 1 - value : value)), 2));
}

function makeCamera({ camera: { eye, target, fov, ortho, near, far }, width, height }) {
  const [aspect, half] = [width / height, ortho / 2];
  const camera = ortho === null
    ? new THREE.PerspectiveCamera(fov, aspect, near, far)
    : new THREE.OrthographicCamera(-aspect * half, aspect * half, half, -half, near, far);
  camera.position.set(...eye);
  camera.lookAt(...target);
  return camera;
}

function makeLight({ kind, position, direction, intensity }) {
  const light =
    new { directional: THREE.DirectionalLight, point: THREE.PointLight, spot: THREE.SpotLight }[kind](0xffffff, intensity);
  light.position.set(...(kind === 'directional' ? direction.map(part => -5 * part) : position));
  light.castShadow = true;
  light.shadow.normalBias = 0.005;
  Object.assign(light.shadow.camera, { near: 0.05, far: 12, left: -1.5, right: 1.5, bottom: -1.5, top: 1.5 });
  return light;
}

async function demo({ name, width, height }) {
  const frame = Object.assign(document.createElement('iframe'), { src: `/${name}/index.html`, width, height });
  const page = document.body.appendChild(frame).contentWindow;
  await new Promise(resolve => frame.addEventListener('load', resolve));
  page.console.error = console.error;
  let failure;
  page.addEventListener('error', event => { failure = event.error; });
  while (!page.document.querySelector('canvas')) {
    if (failure) throw failure;
    await new Promise(resolve => setTimeout(resolve, 50));
  }
  const picture = await new Promise(resolve => page.document.querySelector('canvas').toBlob(resolve));
  const title = page.document.title;
  frame.remove();
  await fetch(`/${name}.txt`, { method: 'PUT', body: title });
  return picture;
}
