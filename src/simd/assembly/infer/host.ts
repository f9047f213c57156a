// What the reader gives to an instance.

/** The address of the sample's bytes, and their number. */
export declare const BYTES: usize;
export declare const LENGTH: u32;
/** Room for 8-byte codes, which kernels use as they like. */
export declare const ROW: usize;
export declare const ABOVE: usize;
export declare const RESIDUALS: usize;
export declare const EARLIER: usize;
/** The tables of bits.ts, and their constants. */
export declare const SMALL_BITS: usize;
export declare const BYTE_BITS: usize;
export declare const SMALL: i32;
export declare const SPREAD: f64;

/** Gives the address of the 16-bit samples of these groups. */
export declare function decompress(decompressor: i32, start: i32, step: i32, groups: i32): usize;
