// Times one case at one size, in a process of its own, and prints the least of its times in milliseconds.
const [file, name, size] = process.argv.slice(2);
const work = (await import(file)).cases[name].prepare(Number(size));

const times = [];
for (const end = performance.now() + 1500; times.length < 5 || performance.now() < end; ) {
  const start = performance.now();
  await work();
  times.push(performance.now() - start);
}
console.log(times.reduce((least, time) => Math.min(least, time)));
