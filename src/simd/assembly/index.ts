// AssemblyScript. Kernels work in whole vectors, so they may read and write up to 64 bytes past what is asked.

export { borderFeatures, runningSums } from './border';
export { bitsSet, countValues, findOutliers } from './census';
export { demosaicBilinear, demosaicCorrected } from './demosaic';
export { dense, pool } from './network';
export {
  changeSums,
  colourDifferences,
  directionalColours,
  oppositeDifferences,
  ownDifferences,
  trusts,
} from './directional';
export { paethFilter } from './png';
export { filter } from './filter';
export { accumulate, shiftUp, unpack } from './samples';
export { costliestPeriod, stepBits } from './steps';
export { encode, encodeStraight, level, mix } from './tone';
export { addMoments, rootSteps, sumCells, sumSites } from './sums';
