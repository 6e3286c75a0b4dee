import { statSync } from 'node:fs';
import { wrongCall, ifPossible } from '../../../../node/failures';
import { openTemplate } from '../../../../node/load/open-template';
import { loadPlugins } from '../../../../node/load/plugins';
import { candidates, isFile, suggestFile } from '../../../../node/load/search-path';
import type { Template } from '../../../../node/load/template';
import { isSplit, outputCodes } from '../../../../node/output/output-paths';
import { packagePath } from '../../../../node/package-files';
import type { TemplateFacts, TemplateTask } from './task';
import { countingOf } from '../../shared/counters';

/** A file's clock is coarse, so one that changed this close to a load may have changed after it. */
const TICK_MILLISECONDS = 20;
const MOST_CACHED = 50;

/** Differs whenever one of the files does. It is absent if one changed after `since`. */
export function stampOf(files: string[], since = Infinity): string | undefined {
  const stats = files.map((file) => ifPossible(() => statSync(file)));
  if (stats.some((each) => each && each.ctimeMs > since && each.ctimeMs < Date.now() + 1)) return undefined;
  return stats.map((each) => `${each?.ino}:${each?.size}:${each?.mtimeMs}:${each?.ctimeMs}`).join();
}

/** The places where the template may be, in order. */
export function templatePaths({ template, templates }: TemplateTask): string[] {
  return candidates(`${template}.xml`, [templates, packagePath('templates')]);
}

interface Loaded {
  template: Template;
  facts: TemplateFacts;
}

async function load(task: TemplateTask): Promise<Loaded> {
  const custom = await loadPlugins(task.plugins ?? []);
  const started = Date.now();
  const path = templatePaths(task).find(isFile);
  if (path === undefined) {
    const hint = suggestFile(task.template, [task.templates]);
    throw wrongCall('missing-template', `there is no ${task.template}.xml in ${task.templates}`, hint);
  }
  const template = openTemplate(path, { templates: task.templates, limits: task.limits, ...custom });
  const { plan, used } = template.contents;
  const files = [...templatePaths(task), ...used.keys()];
  const facts = {
    converts: plan.outputs.length > 0,
    parameters: plan.model.parameters.map(({ code, type, default: value }) => ({ code, type, default: value })),
    counting: countingOf(plan.model),
    outputs: outputCodes(plan).map((code, index) => {
      return { code, mediaType: plan.outputs[index]!.layout.format.mediaType, split: isSplit(plan, index) };
    }),
    files,
    stamp: stampOf(files, started - TICK_MILLISECONDS),
  };
  return { template, facts };
}

export const isCurrent = ({ files, stamp }: TemplateFacts): boolean => stamp === stampOf(files);

/** Keeps loaded templates for as long as their files stay the same. */
export class TemplateCache {
  private readonly loaded = new Map<string, Loaded>();

  async get(task: TemplateTask): Promise<Loaded> {
    const key = JSON.stringify([task.templates, task.template, task.limits, task.plugins]);
    const cached = this.loaded.get(key);
    this.loaded.delete(key);
    const entry = cached && isCurrent(cached.facts) ? cached : await load(task);
    if (this.loaded.set(key, entry).size > MOST_CACHED) this.loaded.delete(this.loaded.keys().next().value!);
    return entry;
  }
}
