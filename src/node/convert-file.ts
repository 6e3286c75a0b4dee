import { wrongCall } from './failures';
import { fileEndpointsOfEach, sidePaths } from './file-endpoints';
import { resolveTemplate } from './load/open-template';
import type { TemplateSource } from './load/template';
import type { FileOptions } from './options';
import { pathsByOutput } from './output/output-paths';
import type { Report } from './report';
import { run } from './run';
import { CONVERT_OPTIONS, withOptionWarnings } from './unknown-options';

/**
 * Converts a file of any size. The output appears under its name only when it is complete.
 *
 * @param output A path, or a path for each output by its code. The path of a split output holds `{part}`.
 */
export async function convertFile(
  template: TemplateSource,
  input: string,
  output: string | Readonly<Record<string, string>>,
  options: FileOptions = {},
): Promise<Report> {
  if (typeof input !== 'string' || !output) throw wrongCall('invalid-option', 'the input and output must be paths');
  const loaded = withOptionWarnings(resolveTemplate(template, options), 'convertFile', options, CONVERT_OPTIONS);
  const outputs = pathsByOutput(loaded.contents.plan, output);
  const [endpoints] = fileEndpointsOfEach(loaded, [{ input, outputs, ...sidePaths(options) }]);
  return run(loaded, endpoints!, options);
}
