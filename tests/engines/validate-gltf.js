// Prints the errors and warnings that Khronos's validator finds in each GLB named, and nothing if there are none.
import { readFileSync } from 'node:fs';
import validator from 'gltf-validator';

for (const file of process.argv.slice(2)) {
  const { issues } = await validator.validateBytes(new Uint8Array(readFileSync(file)));
  issues.messages.filter(issue => issue.severity <= 1).forEach(issue =>
    console.log(`${file}: ${issue.pointer}: ${issue.message}`));
}
