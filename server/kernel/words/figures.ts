// Reads and writes FIGURES as a list of u32. Each pass numbers its figures with an enum in shared/.
import { FIGURES } from '../layout';

// @inline
export function getFigure(figure: i32): u32 {
  return load<u32>(figure << 2, FIGURES);
}

// @inline
export function setFigure(figure: i32, value: u32): void {
  store<u32>(figure << 2, value, FIGURES);
}

// @inline
export function addToFigure(figure: i32, amount: u32): void {
  setFigure(figure, getFigure(figure) + amount);
}
