export { change, prepareChanges } from "./change";
export { fillGradient, fillGram, prepareGradient } from "./gradient";
export { codeAddress, coefficientsAddress, gain, prepare, search } from "./tabu";
