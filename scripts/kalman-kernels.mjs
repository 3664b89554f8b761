// Usage: node scripts/kalman-kernels.mjs > src/engine/kalman/kernels.ts
// The Kalman filter's algebra, spelt out for each size that we use. V8 unrolls no loop, and at these sizes loops take
// three times as long as the sums in them. src/engine/kalman/layout.ts says what each kernel is for.

const SIZES = [6, 9, 10];

const upTo = (count) => [...Array(count).keys()];
const cellOf = (i, k) => (i > k ? cellOf(k, i) : (k * (k + 1)) / 2 + i);

// A vector is a function from an index to the text of that entry, and a matrix one from two indexes.
const locals = (name) => (i) => `${name}${i}`;
const vectorIn = (array) => (i) => `${array}[${i}]`;
const matrixIn = (array) => (i, k) => `${array}[${cellOf(i, k)}]`;
/** The values of a record from `first` on. */
const recorded = (first) => (i) => `tape[at + ${first + i}]`;
const ofTarget = (array) => (k) => `${array}[CELL_OF[targetRow + ${k}]]`;

const [mean, row, mix, kept, noise, adjoint] = ['mean', 'row', 'mix', 'kept', 'noise', 'adjoint'].map(vectorIn);
const [covariance, information] = ['covariance', 'information'].map(matrixIn);
const [d, g, h, s, u] = ['d', 'g', 'h', 's', 'u'].map(locals);

/** For n states, the arguments and statements of each kernel. */
function kernelsOf(n) {
  const each = (statement) => upTo(n).map(statement).join(' ');
  const eachCell = (statement) =>
    upTo(n).map((i) =>
      upTo(i + 1)
        .map((k) => statement(i, k))
        .join(' '),
    );
  const dot = (a, b) =>
    `(${upTo(n)
      .map((i) => `${a(i)} * ${b(i)}`)
      .join(' + ')})`;
  const times = (matrix, vector) => (i) => dot((k) => matrix(i, k), vector);
  const load = (local, vector) => each((i) => `const ${local(i)} = ${vector(i)};`);
  const loadProduct = (local, matrix, vector) => upTo(n).map((i) => `const ${local(i)} = ${times(matrix, vector)(i)};`);
  // Most entries of a row or a transition change nothing, and the same ones each time, so the tests cost little.
  const loadSparseProduct = (local, matrix, vector) => [
    each((i) => `let ${local(i)} = 0;`),
    ...upTo(n).map(
      (k) => `if (${vector(k)} !== 0) { ${each((i) => `${local(i)} += ${matrix(i, k)} * ${vector(k)};`)} }`,
    ),
  ];
  const store = (target, vector) => each((i) => `${target(i)} = ${vector(i)};`);
  const addOuters = (matrix, a, b) => eachCell((i, k) => `${matrix(i, k)} += ${a(i)} * ${b(k)} + ${b(i)} * ${a(k)};`);
  const scaleBothSides = (matrix, by) =>
    upTo(n).map(
      (k) => `if (${by(k)} !== 1) { ${each((i) => `${matrix(i, k)} *= ${by(k)}${i === k ? ` * ${by(k)}` : ''};`)} }`,
    );
  const [first, second, scalar] = [0, n, 2 * n].map(recorded);
  const recordedCovariance = (i, k) => recorded(n)(cellOf(i, k));

  return {
    // P ← F·P·Fᵀ + diag(noise), with F = diag(d) · (I + e[target] · hᵀ).
    'transit({ covariance, mix, kept, noise }, target, tape, at)': [
      load(h, mix),
      load(d, kept),
      store(first, h),
      store(second, d),
      `${scalar(0)} = target;`,
      loadSparseProduct(g, covariance, h),
      'const targetRow = MOST_STATES * target;',
      each((k) => `${ofTarget('covariance')(k)} += ${g(k)};`),
      `covariance[CELL_OF[targetRow + target]] += ${dot(g, (k) => `(target === ${k} ? ${h(k)} + 1 : ${h(k)})`)};`,
      scaleBothSides(covariance, d),
      each((i) => `${covariance(i, i)} += ${noise(i)};`),
      each((i) => `${mix(i)} = ${noise(i)} = 0; ${kept(i)} = 1;`),
    ],
    // With g = P·h, the gain is precision · g.
    'observe({ mean, covariance, row }, value, noiseVariance, mostSigmas, tape, at)': [
      load(h, row),
      loadSparseProduct(g, covariance, h),
      `const innovation = value - ${dot(h, mean)};`,
      `const precision = 1 / Math.max(${dot(h, g)} + noiseVariance, (innovation / mostSigmas) ** 2);`,
      store(first, h),
      store(second, g),
      `${scalar(0)} = innovation; ${scalar(1)} = precision;`,
      each((i) => `${mean(i)} += precision * innovation * ${g(i)}; ${row(i)} = 0;`),
      eachCell((i, k) => `${covariance(i, k)} -= precision * ${g(i)} * ${g(k)};`),
    ],
    // adjoint ← Fᵀ·adjoint, and information ← Fᵀ·information·F.
    'undoTransit({ adjoint, information, withVariance }, tape, at)': [
      load(h, first),
      load(d, second),
      `const target = ${scalar(0)} | 0;`,
      each((i) => `${adjoint(i)} *= ${d(i)};`),
      'const pull = adjoint[target];',
      each((i) => `${adjoint(i)} += pull * ${h(i)};`),
      'if (!withVariance) return;',
      scaleBothSides(information, d),
      'const targetRow = MOST_STATES * target;',
      'const half = information[CELL_OF[targetRow + target]] / 2;',
      load(u, (k) => `${ofTarget('information')(k)} + half * ${h(k)}`),
      addOuters(information, h, u),
    ],
    // With the gain K and S = information · K, the information gains (precision + K·S) h·hᵀ − h·Sᵀ − S·hᵀ.
    'undoObserve({ adjoint, information, withVariance }, tape, at)': [
      load(h, first),
      load(g, second),
      `const precision = ${scalar(1)};`,
      `const pull = precision * (${scalar(0)} - ${dot(g, adjoint)});`,
      each((i) => `${adjoint(i)} += pull * ${h(i)};`),
      'if (!withVariance) return;',
      loadProduct(s, information, g),
      `const half = (precision * (1 + precision * ${dot(g, s)})) / 2;`,
      load(u, (i) => `half * ${h(i)} - precision * ${s(i)}`),
      addOuters(information, h, u),
    ],
    // x + P·adjoint, and the first entry of P − P·information·P.
    'smooth({ adjoint, information, withVariance }, tape, at, mean)': [
      load(h, adjoint),
      load(g, (i) => recordedCovariance(0, i)),
      loadProduct(u, recordedCovariance, h),
      store(mean, (i) => `${first(i)} + ${u(i)}`),
      'if (!withVariance) return NaN;',
      loadProduct(s, information, g),
      `return ${g(0)} - ${dot(g, s)};`,
    ],
  };
}

function spell(size) {
  const kernels = Object.entries(kernelsOf(size)).map(([head, lines]) => [
    `    ${head} {`,
    ...lines.flat().map((line) => `      ${line}`),
    '    },',
  ]);
  return ['  {', `    size: ${size},`, ...kernels.flat(), '  },'].join('\n');
}

console.log(`// Generated by scripts/kalman-kernels.mjs, which has the formulas.
import { CELL_OF, MOST_STATES, type Kernels } from './layout';

export const KERNELS: Kernels[] = [
${SIZES.map(spell).join('\n')}
];`);
