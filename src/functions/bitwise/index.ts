export { bits } from './bits.ts';
export { operators } from './operators.ts';
export { shifts } from './shifts.ts';
