/** Runs an instruction's slow path, in the host. */
export declare function slow(path: i32): usize;
