// Tells dates and times of day by their form: 2026-01-31, 31.01.2026, 1/31/26, 31-Jan-2026, 12:30, 2026-01-31T12:30:00Z.
import { isDigit, isSign } from './numbers';

// The field that is being read, and the digits last taken from it.
let at: usize = 0;
let end: usize = 0;
let value: u32 = 0;

export function isDateOrTime(start: usize, length: u32): bool {
  if (length < 4 || length > 40 || !isDigit(load<u8>(start))) return false;
  end = start + length;
  at = start;
  if (takeTime()) return at === end;
  at = start;
  if (!takeDate()) return false;
  return at === end || ((take(0x54) || take(0x20) || take(0x5f)) && takeTime() && at === end);
}

function take(byte: u32): bool {
  if (at === end || u32(load<u8>(at)) !== byte) return false;
  at++;
  return true;
}

/** Returns how many there were. */
function takeDigits(): u32 {
  const start = at;
  for (value = 0; at < end && isDigit(load<u8>(at)); at++) value = value * 10 + (load<u8>(at) & 15);
  return u32(at - start);
}

function takeLetters(): u32 {
  const start = at;
  while (at < end && (u32(load<u8>(at)) | 0x20) - 0x61 < 26) at++;
  return u32(at - start);
}

function takeDate(): bool {
  const firstDigits = takeDigits();
  const first = value;
  const mark: u32 = load<u8>(at);
  if (firstDigits === 3 || firstDigits > 4 || !(take(0x2d) || take(0x2f) || take(0x2e) || take(0x20))) return false;
  const hasMonthName = takeLetters() === 3;
  if (mark === 0x20 && !hasMonthName) return false;
  const secondDigits = hasMonthName ? 2 : takeDigits();
  const second = hasMonthName ? 1 : value;
  if (secondDigits === 0 || secondDigits > 2 || second === 0 || second > 31) return false;
  // A month alone: 2026-01.
  if (at === end) return firstDigits === 4 && mark === 0x2d && secondDigits === 2 && second <= 12;
  const thirdDigits = take(mark) ? takeDigits() : 0;
  // With points, short parts make a version or a garbled number.
  const isPadded = secondDigits === 2 && thirdDigits >= 2 && firstDigits >= 2;
  if (firstDigits === 4) return second <= 12 && value - 1 < 31 && thirdDigits <= 2 && (mark !== 0x2e || isPadded);
  if (first - 1 >= 31 || min(first, second) > 12) return false;
  return thirdDigits === 4 || (thirdDigits === 2 && (mark === 0x2f || isPadded || hasMonthName));
}

function takeTime(): bool {
  if (takeDigits() - 1 > 1 || value > 24 || !take(0x3a) || takeDigits() !== 2 || value > 59) return false;
  if (take(0x3a)) {
    if (takeDigits() !== 2 || value > 60) return false;
    if ((take(0x2e) || take(0x2c)) && takeDigits() === 0) return false;
  }
  // A zone or a half of the day: Z, UTC, PM, +01:00.
  take(0x20);
  if (takeLetters() > 3) return false;
  if (at === end || !isSign(load<u8>(at))) return true;
  at++;
  return takeDigits() > 0 && (!take(0x3a) || takeDigits() === 2);
}
