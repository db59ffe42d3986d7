// The build turns these files into strings.
declare module "*.csv" {
  const text: string;
  export default text;
}
declare module "*.lua" {
  const text: string;
  export default text;
}
