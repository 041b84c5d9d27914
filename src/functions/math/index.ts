export { digits } from './digits.ts';
export { elementary } from './elementary.ts';
export { random } from './random.ts';
export { rounding } from './rounding.ts';
export { widthBucket } from './width-bucket.ts';
