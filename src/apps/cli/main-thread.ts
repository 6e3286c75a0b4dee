import { loadBundle } from './code-cache';

loadBundle(`${__dirname}/cli-convert.js`).run().serveThread();
