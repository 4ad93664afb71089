export const T = {
  sig: 32,
  tie: 0,
  last: 8,
  size: 0.22,
  noise: 0.3,
  div: 0.4,
  lo: 0.2,
  hi: 0.7,
  mut: 1,
  modeMut: 0.5,
};
