#!/usr/bin/env node
import { loadBundle } from './code-cache';

// `convert` has a bundle to itself, so that no other command weighs on its start. Its stacks are unreadable.
if (process.argv[2] === 'convert' && !process.env.FLATWRIGHT_DEBUG) loadBundle(`${__dirname}/cli-convert.js`).run();
else require(`${__dirname}/cli-all.js`);
