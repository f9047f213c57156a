/**
 * For a loop's constants. V8 would make them anew at each turn, but does not move a load. Address 0 is never allocated.
 */
export function held(constant: v128): v128 {
  v128.store(0, constant);
  return v128.load(0);
}
