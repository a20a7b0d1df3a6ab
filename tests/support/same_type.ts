type Same<A, B> = [A, B] extends [B, A] ? 0 extends 1 & A ? false : true : false;
/** Compiles only if the value has just the type `Expected`. */
export declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;
