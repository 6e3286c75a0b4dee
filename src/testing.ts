// `flatwright/testing`. It is apart from the library, so that a program that only converts does not load it.
export type { CasesOptions } from './cases/options';
export type { CaseResult, CasesReport, CoverageGap, TemplateCoverage } from './cases/results';
export { runCases } from './cases/run-cases';
export { testCases } from './cases/test-cases';
