export { flat, metresApart, moved, wrapLongitude } from './ground.js';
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
export { readCivic, readLocationIn, readPidfLo, readPresence, readShape } from './read.js';
export { civicElement, presenceElement, shapeElement, writePidfLo } from './write.js';
