/** Unlike the engine's own mean it keeps NaN, so that a missing value fails a test. */
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
