#!/usr/bin/env node
import { loadBundle } from './code-cache';

// `convert` has a bundle to itself, so that no other command weighs on its start. Its stacks are unreadable, and it
// cannot import a plugin.
const isPlain = !process.env.FLATWRIGHT_DEBUG && !process.argv.some((word) => word.startsWith('--plugin'));
if (process.argv[2] === 'convert' && isPlain) loadBundle(`${__dirname}/cli-convert.js`).run();
else require(`${__dirname}/cli-all.js`);
