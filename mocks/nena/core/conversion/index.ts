export { forgiving } from './fuzzy.js';
export { findAddressPoint, findRoadSide, rangeOf, sideHolds, type Match, type RoadMatch } from './matching.js';
export { Referrals, REFERRED, UNSERVED } from './referrals.js';
export { ConversionRefusal, decline } from './refusal.js';
export { locationsIn, serveConversion, Wire, type Operation } from './wire.js';
