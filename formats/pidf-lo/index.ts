export {
  CIVIC_ELEMENTS,
  type Civic,
  type CivicName,
  type Holder,
  type Location,
  type PidfLo,
  type Shape,
} from './model.js';
export { PIDF } from './namespaces.js';
export { readLocationIn, readPidfLo, readPresence } from './read.js';
export { civicElement, shapeElement, writePidfLo } from './write.js';
