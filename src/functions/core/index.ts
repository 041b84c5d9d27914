export { arithmetic } from './arithmetic.ts';
export { casts } from './casts.ts';
export { comparisons } from './comparisons.ts';
export { conditionals } from './conditionals.ts';
export { extremes } from './extremes.ts';
export { inList } from './in-list.ts';
export { logic } from './logic.ts';
export { signs } from './signs.ts';
