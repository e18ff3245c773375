// The exported scene under the camera and lights of the preview. Drag to turn it. Add ?webgpu to the address for WebGPURenderer,
// and ?cone or ?exact for a technique.
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { loadScene } from './scene.js';

const stage = {{stage}};

const query = new URLSearchParams(location.search);
const renderer = query.has('webgpu')
  ? await makeWebGpuRenderer()
  : new THREE.WebGLRenderer({ antialias: true, preserveDrawingBuffer: true });
const objects = await loadScene({ technique: ['cone', 'exact'].find(name => query.has(name)) });

const { center, radius } = new THREE.Box3().setFromObject(objects).getBoundingSphere(new THREE.Sphere());
const scene = new THREE.Scene().add(objects, ...stage.lights.map(makeLight));
scene.environment = makeSky();
scene.background = stage.ortho === null ? scene.environment : new THREE.Color('#565453');
scene.backgroundIntensity = stage.skyIntensity;
scene.environmentIntensity = stage.skyIntensity;

renderer.toneMapping = THREE.NeutralToneMapping;
renderer.toneMappingExposure = stage.exposure;
renderer.shadowMap.enabled = true;

const eye = new THREE.Vector3(...stage.eye);
const farthest = eye.distanceTo(center) + radius;
const camera = stage.ortho === null
  ? new THREE.PerspectiveCamera(stage.fov, 1, farthest / 200, farthest * 20)
  : new THREE.OrthographicCamera(-1, 1, stage.ortho / 2, -stage.ortho / 2, 0, farthest * 20);
camera.position.copy(eye);
const controls = new OrbitControls(camera, renderer.domElement);
controls.target.set(...stage.target);
controls.update();
controls.addEventListener('change', () => renderer.render(scene, camera));
addEventListener('resize', resize);
resize();
document.getElementById('waiting').replaceWith(renderer.domElement);

async function makeWebGpuRenderer() {
  const [{ WebGPURenderer }] = await Promise.all([import('three/webgpu'), import('./webgpu.js')]);
  return new WebGPURenderer({ antialias: true }).init();
}

function resize() {
  const aspect = innerWidth / innerHeight;
  if (camera.isPerspectiveCamera) {
    camera.aspect = aspect;
  } else {
    camera.left = -aspect * camera.top;
    camera.right = aspect * camera.top;
  }
  camera.updateProjectionMatrix();
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(innerWidth, innerHeight);
  renderer.render(scene, camera);
}

function makeLight({ kind, color, intensity, position, direction, cone: [inner, outer], shadows }) {
  const type = { directional: THREE.DirectionalLight, point: THREE.PointLight, spot: THREE.SpotLight }[kind];
  const light = new type(new THREE.Color(...color), intensity);
  const aim = new THREE.Vector3(...direction);
  light.position.set(...position);
  light.castShadow = shadows;
  light.shadow.mapSize.set(2048, 2048);
  light.shadow.normalBias = radius / 512;
  light.shadow.camera.near = radius / 100;
  if (kind === 'directional') {
    // The shadow map covers the scene's bounding sphere, with a margin.
    const half = 1.1 * radius;
    light.position.copy(center).addScaledVector(aim, -2 * half);
    Object.assign(light.shadow.camera, { left: -half, right: half, bottom: -half, top: half, far: 4 * half });
  } else if (kind === 'spot') {
    Object.assign(light, { angle: THREE.MathUtils.degToRad(outer), penumbra: 1 - inner / outer });
  }
  light.target?.position.copy(light.position).add(aim);
  light.target?.updateMatrixWorld();
  return light;
}

// A panorama that runs from the ground through haze to blue.
function makeSky() {
  const canvas = Object.assign(document.createElement('canvas'), { width: 256, height: 128 });
  const context = canvas.getContext('2d');
  context.fillStyle = context.createLinearGradient(0, 128, 0, 0);
  const stops = [[0, '#565453'], [0.42, '#777678'], [0.5, '#d5dde9'], [0.62, '#a9c0e2'], [1, '#8aa6d6']];
  stops.forEach(stop => context.fillStyle.addColorStop(...stop));
  context.fillRect(0, 0, 256, 128);
  const sky = new THREE.CanvasTexture(canvas, THREE.EquirectangularReflectionMapping);
  sky.colorSpace = THREE.SRGBColorSpace;
  return sky;
}
