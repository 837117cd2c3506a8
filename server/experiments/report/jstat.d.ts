declare module 'jstat' {
  const jStat: {
    mean(values: number[]): number;
    stdev(values: number[], ofSample: true): number;
    studentt: { inv(probability: number, freedom: number): number };
  };
  export default jStat;
}
