// Lets `npm test` and `npm run example` work in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/.package-lock.json')) execSync('npm ci --include=dev', { stdio: 'inherit' });
else if (!existsSync('dist/index.js')) execSync('npm run build', { stdio: 'inherit' });
