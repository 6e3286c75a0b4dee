#!/usr/bin/env node
// `convert` has a bundle to itself, so that no other command weighs on its start.
require(`${__dirname}/${process.argv[2] === 'convert' ? 'cli-convert' : 'cli-all'}.js`);
