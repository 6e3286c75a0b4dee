// Loaded ahead of the command: on exit it writes the resources that the process used, as JSON, to descriptor 3.
process.on('exit', () => require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));
