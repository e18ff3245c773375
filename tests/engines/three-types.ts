// Checked by tsc against an export's declarations. Each @ts-expect-error fails if the types are too loose.
import * as THREE from 'three';
import { MeshPhysicalNodeMaterial } from 'three/webgpu';
import { addRelief, addSilhouettes, loadMaterial, loadRelief, setTechnique } from './export/relief.js';
import { loadScene } from './export/scene.js';
import './export/webgpu.js';

const wall = new THREE.Mesh(new THREE.PlaneGeometry(), await loadMaterial());
wall.material.relief.reliefDepth.value = 0.08;
addRelief(new THREE.MeshPhysicalMaterial(), await loadRelief({ flipY: false })).clearcoat = 1;
(await loadMaterial({ type: MeshPhysicalNodeMaterial, technique: 'cone' })).clearcoatNode = null;
addSilhouettes(wall).material.roughness = 0.5;
setTechnique(await loadScene(), 'cone');

// @ts-expect-error
addRelief(new THREE.MeshBasicMaterial(), await loadRelief());
// @ts-expect-error
addRelief(new THREE.MeshStandardMaterial(), loadRelief());
// @ts-expect-error
setTechnique(wall, 'steep');
