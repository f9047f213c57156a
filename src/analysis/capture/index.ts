// Loaded on demand, as the findings are.

export { noiseOf } from './noise';
export { picturesOverTime } from './pictures';
export { isGarbled, scanFrame } from './scan';
