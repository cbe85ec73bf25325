// The paper's job, and a measured one.
await import('./florentine.js');
console.log();
await import('./town.js');
