#!/usr/bin/env node
import { loadBundle } from './code-cache';

// `convert` has a bundle to itself, so that no other command weighs on its start. Its stacks are unreadable, it cannot
// import a plugin, and it lacks the modules that these flags load.
const UNUSUAL = /^--(plugin|queue|log|decrypt|verify|encrypt|sign)/;
const isPlain = !process.env.FLATWRIGHT_DEBUG && !process.argv.some((word) => UNUSUAL.test(word));
if (process.argv[2] === 'convert' && isPlain) loadBundle(`${__dirname}/cli-convert.js`).run().runConvert();
else require(`${__dirname}/cli-all.js`);
