/** Runs an instruction's general route, in the host. */
export declare function general(route: i32): usize;
