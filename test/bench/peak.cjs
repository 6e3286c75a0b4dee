// Loaded ahead of the command: on exit it writes the most memory that the process held, in kilobytes, to descriptor 3.
process.on('exit', () => require('node:fs').writeSync(3, String(process.resourceUsage().maxRSS)));
