/** The first import of the library, so that an unsupported Node.js is named before a dependency crashes on it. */
import { nodeRefusal } from './node-version.js';

const refusal = nodeRefusal(process.versions.node);
if (refusal) throw new Error(refusal);
