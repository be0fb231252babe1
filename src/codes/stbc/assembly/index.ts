export { change, prepareChanges } from "./change";
export { codeAddress, coefficientsAddress, gain, prepare, search } from "./tabu";
