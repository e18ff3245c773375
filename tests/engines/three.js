// The three export on npm's three, used as its README says. A case's `use` names what else it does, and `renderer` what draws it.
import * as THREE from 'three';

const RENDERERS = {
  webgl: () => new THREE.WebGLRenderer(),
  logarithmic: () => new THREE.WebGLRenderer({ logarithmicDepthBuffer: true }),
  reversed: () => new THREE.WebGLRenderer({ reversedDepthBuffer: true, reverseDepthBuffer: true }),
  webgpu: () => makeNodeRenderer({}),
  'webgpu-logarithmic': () => makeNodeRenderer({ logarithmicDepthBuffer: true }),
  'webgpu-reversed': () => makeNodeRenderer({ reversedDepthBuffer: true }),
  fallback: () => makeNodeRenderer({ forceWebGL: true }),
};

// Each gets the dressed mesh before it is drawn. What it returns is saved for the test.
const USES = {
  // The recipe of the first release's manual, for which a copy has lost its hooks and its defines.
  copy({ mesh, api }) {
    mesh.material = api.addRelief(new THREE.MeshStandardMaterial().copy(mesh.material), mesh.material.relief);
  },

  clone({ mesh }) {
    mesh.material = mesh.material.clone();
  },

  // The material is drawn with another relief of the same export first.
  async replace({ mesh, api, draw }) {
    const { relief } = mesh.material;
    const shallow = await api.loadRelief({ flipY: false });
    shallow.reliefDepth.value /= 10;
    api.addRelief(mesh.material, shallow);
    await draw();
    api.addRelief(mesh.material, relief);
  },

  async switch({ mesh, api, draw, item }) {
    await draw();
    api.setTechnique(mesh.parent, item.technique);
  },

  async cascades({ mesh, scene, camera, item: { lights: [sun] }, draw }) {
    const { CSM } = await import('three/addons/csm/CSM.js');
    scene.remove(...scene.children.filter(child => child.isLight));
    const lightDirection = new THREE.Vector3(...sun.direction);
    const setUp = () => {
      const csm = new CSM(
          { camera, parent: scene, cascades: 2, maxFar: 4, shadowMapSize: 256, lightDirection, lightIntensity: sun.intensity });
      csm.setupMaterial(mesh.material);
      camera.updateMatrixWorld();
      csm.update();
      return csm;
    };

    // Disposing them deletes the material's hook.
    const first = setUp();
    first.dispose();
    first.remove();
    const hooked = mesh.material.onBeforeCompile !== THREE.Material.prototype.onBeforeCompile;
    const csm = setUp();
    await draw();
    return { hooked, cascaded: csm.shaders.get(mesh.material) !== null };
  },

  // Counts the textures on the device: with two materials of one relief and a shell, with one of them, and with none.
  async dispose({ mesh, scene, api, renderer, draw }) {
    const { material } = mesh;
    mesh.material = new THREE.MeshStandardMaterial();
    await draw();
    const base = renderer.info.memory.textures;
    const relief = await api.loadRelief();
    const [plain, shell] =
        [0, 1].map(() => new THREE.Mesh(mesh.geometry, api.addRelief(new THREE.MeshStandardMaterial(), relief)));
    scene.add(plain, api.addSilhouettes(shell));
    await draw();
    const counts = [renderer.info.memory.textures - base];
    for (const each of [shell, plain]) {
      each.removeFromParent().material.dispose();
      counts.push(renderer.info.memory.textures - base);
    }
    mesh.material = material;
    return counts;
  },

  // Counts the programs with relief that another export's whole scene takes.
  async programs({ item, camera }) {
    const { loadScene } = await import(`/${item.scene}/scene.js`);
    const renderer = new THREE.WebGLRenderer();
    renderer.compile(new THREE.Scene().add(await loadScene()), camera);
    return renderer.info.programs.filter(program => program.cacheKey.includes('RELIEF_')).length;
  },

  // Two materials that share a program each draw with their own values.
  async share({ mesh, api, draw }) {
    const { material } = mesh;
    mesh.material = await api.loadMaterial({ flipY: false });
    mesh.material.outputNode = material.outputNode;
    mesh.material.relief.reliefDepth.value /= 10;
    mesh.material.relief.reliefHeightMap.value = Object.assign(new THREE.DataTexture(new Uint8Array(4), 1, 1), {
      minFilter: THREE.LinearFilter,
      magFilter: THREE.LinearFilter,
      needsUpdate: true,
    });
    await draw();
    mesh.material = material;
  },
};

export default async function (cases, save) {
  const renderers = {};
  for (const item of cases) {
    if (item.shows === 'demo') {
      await save(`${item.name}.png`, await demo(item));
      continue;
    }

    const renderer = renderers[item.renderer] ??= await RENDERERS[item.renderer]();
    renderer.shadowMap.enabled = true;
    if (item.use === 'forget') {
      await save(`${item.name}.json`, JSON.stringify(await drawWithoutNodes(item, renderer)));
      continue;
    }

    if (renderer.isWebGPURenderer) await import(`/${item.folder}/webgpu.js`);
    const api = await import(item.module ?? `/${item.folder}/relief.js`);
    const mesh = await dress(item, api, renderer);
    const scene = new THREE.Scene().add(mesh, ...item.lights.map(makeLight));
    for (const other of item.others) {
      const plain = new THREE.Mesh(makeGeometry(other), new THREE.MeshStandardMaterial());
      scene.add(Object.assign(plain, { castShadow: true, receiveShadow: true }));
    }

    const camera = makeCamera(item);
    const draw = () => read(renderer, scene, camera, item);
    const found = await USES[item.use]?.({ item, api, mesh, scene, camera, renderer, draw });
    if (found !== undefined) await save(`${item.name}.json`, JSON.stringify(found));
    await save(`${item.name}.floats`, await draw());
    if (item.flood !== undefined) {
      // A black sheet, which hides whatever relief the depth buffer has under it.
      const sheet = new THREE.PlaneGeometry(8, 8).rotateX(-Math.PI / 2).translate(0, item.flood, 0);
      scene.add(new THREE.Mesh(sheet, new THREE.MeshBasicMaterial({ color: 0 })));
      await save(`${item.name}.flooded.floats`, await draw());
    }
  }
}

async function makeNodeRenderer(options) {
  const { WebGPURenderer } = await import('three/webgpu');
  const renderer = await new WebGPURenderer(options).init();
  if (Boolean(renderer.backend.isWebGPUBackend) === Boolean(options.forceWebGL)) throw new Error('The browser has no WebGPU.');
  return renderer;
}

// The picture as floats, bottom row first.
async function read(renderer, scene, camera, { width, height }) {
  const target = new THREE.WebGLRenderTarget(width, height,
      { type: THREE.FloatType, minFilter: THREE.NearestFilter, magFilter: THREE.NearestFilter });
  renderer.setRenderTarget(target);
  renderer.setClearColor(0, 0);
  renderer.render(scene, camera);
  let pixels = new Float32Array(4 * width * height);
  if (!renderer.isWebGPURenderer) {
    renderer.readRenderTargetPixels(target, 0, 0, width, height, pixels);
  } else {
    const rows = await renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height);
    const flipped = (_, i) => rows[(height - 1 - Math.floor(i / (4 * width))) * 4 * width + i % (4 * width)];
    pixels = renderer.backend.isWebGPUBackend ? pixels.map(flipped) : rows;
  }
  renderer.setRenderTarget(null);
  target.dispose();
  return pixels;
}

// What WebGPURenderer has to say when webgpu.js was not imported.
async function drawWithoutNodes(item, renderer) {
  const { loadMaterial } = await import(`/${item.folder}/relief.js`);
  const scene = new THREE.Scene().add(new THREE.Mesh(makeGeometry(item), await loadMaterial()));
  const [said, { error }] = [[], console];
  console.error = (...parts) => said.push(parts.join(' '));
  await read(renderer, scene, makeCamera(item), item).catch(console.error);
  console.error = error;
  return said.join('\n');
}

async function dress(item, { addRelief, addSilhouettes, loadMaterial, loadRelief }, renderer) {
  // Under a perspective camera the mesh keeps glTF's v; under the other it has three's own, and a material of the user's.
  const flipY = item.camera.ortho !== null;
  const material = flipY ? addRelief(await makeOwnMaterial(item, renderer), await loadRelief()) : await loadMaterial({ flipY });
  const mesh = new THREE.Mesh(makeGeometry(item, flipY), material);
  if (item.name.startsWith('mirrored-orthographic')) {
    // The relief must follow the repeat of the user's own map.
    material.map = Object.assign(new THREE.DataTexture(new Uint8Array(4), 1, 1), { flipY, needsUpdate: true });
    material.map.repeat.set(4, 4);
    mesh.geometry.attributes.uv.array.forEach((value, i, uvs) => { uvs[i] = value / 4; });
  }
  mesh.applyMatrix4(new THREE.Matrix4().fromArray(item.uniforms.model));
  mesh.castShadow = mesh.receiveShadow = true;
  if (item.silhouettes) addSilhouettes(mesh);
  if (item.shows === 'hits') await probe(mesh.material, item, renderer);
  return mesh;
}

async function makeOwnMaterial(item, renderer) {
  const layers = { clearcoat: 1, sheen: 1 };
  if (!renderer.isWebGPURenderer) return new THREE.MeshPhysicalMaterial(layers);

  // Silhouettes copy the material, and three warns of a deprecated property when it copies a physical node material.
  const { MeshPhysicalNodeMaterial, MeshStandardNodeMaterial } = await import('three/webgpu');
  return item.silhouettes ? new MeshStandardNodeMaterial() : new MeshPhysicalNodeMaterial(layers);
}

// Shows the hit in place of the colour. Where a sheet tests the depth, blue only tells the relief from the sheet.
async function probe(material, item, renderer) {
  if (renderer.isWebGPURenderer) {
    const { expression, select, vec4 } = await import('three/tsl');
    const uv = select(expression('relief.side', 'bool'), expression('relief.uvh.xy', 'vec2'), expression('relief.uv', 'vec2'));
    material.outputNode = vec4(uv, 1, 1);
    return;
  }

  const { onBeforeCompile } = material;
  material.onBeforeCompile = shader => {
    onBeforeCompile(shader);
    const line = `gl_FragColor = vec4(relief.side ? relief.uvh.xy : relief.uv, ${item.flood ? '1.0' : 'gl_FragDepth'}, 1.0);`;
    shader.fragmentShader = shader.fragmentShader.replace(/}\s*$/, `${line}\n}`);
  };
}

function makeGeometry({ positions, normals, uvs, colors }, flipY = false) {
  const geometry = new THREE.BufferGeometry();
  if (colors) geometry.setAttribute('color', new THREE.Float32BufferAttribute(colors, 3));
  return geometry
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

async function demo({ name, folder, width, height, renderer }) {
  const frame = Object.assign(document.createElement('iframe'), { src: `/${folder}/index.html?${renderer}`, width, height });
  const page = document.body.appendChild(frame).contentWindow;
  await new Promise(resolve => frame.addEventListener('load', resolve));
  page.console.error = console.error;
  let failure;
  page.addEventListener('error', event => { failure = event.error; });
  while (!page.document.querySelector('canvas')) {
    if (failure) throw failure;
    await new Promise(resolve => setTimeout(resolve, 50));
  }

  // A WebGPU canvas keeps its picture only until the frame is shown.
  if (renderer === 'webgpu') page.dispatchEvent(new Event('resize'));
  const picture = await new Promise(resolve => page.document.querySelector('canvas').toBlob(resolve));
  const title = page.document.title;
  frame.remove();
  await fetch(`/${name}.txt`, { method: 'PUT', body: title });
  return picture;
}
