/** The significant digits of a quotient. It has a file to itself, since the kernel compiles that too. */
export const QUOTIENT_DIGITS = 34;
