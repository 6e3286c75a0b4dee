// `flatwright/testing`. It is apart from the library, so that a program that only converts does not load it.

export type { CasesOptions } from './tools/test/results';
export type { CaseResult, CasesReport, CoverageGap, TemplateCoverage } from './tools/test/results';
export { runCases } from './tools/test/run-cases';
export { testCases } from './tools/test/test-cases';
