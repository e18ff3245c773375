import run from './godot.js';

export default (cases, save) => run(cases, save, 'godot-race.gd');
