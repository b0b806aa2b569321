#!/usr/bin/env node
import { nodeRefusal } from '../runner/node-version.js';

const refusal = nodeRefusal(process.versions.node);
if (refusal) {
  console.error(refusal);
  process.exitCode = 2;
} else {
  await import('./program.js'); // A static import would be loaded before the version is checked.
}
