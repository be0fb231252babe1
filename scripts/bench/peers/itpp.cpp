// The links of ../links.mjs and ../detectors.mjs with IT++. It is only a peer: nothing of it is part of evocode.
#include <cmath>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <string>
#include <vector>

#include <itpp/itcomm.h>
#include <malloc.h>

using namespace itpp;

/** Processor seconds. */
static double now() { return double(std::clock()) / CLOCKS_PER_SEC; }

static double seconds = 0;
static BERC counter;

/** The whole chain, with a new fade for each codeword, at Eb/N0 = 10 dB. */
static void alamouti() {
  const int words = 2000;
  QPSK qpsk;
  AWGN_Channel noise(1 / (2 * inv_dB(10.0)));
  const double start = now();
  for (int round = 0; round < 600; round++) {
    const bvec bits = randb(4 * words);
    const cvec x = qpsk.modulate_bits(bits) * M_SQRT1_2, h = randn_c(2 * words);
    cvec y(2 * words), combined(2 * words);
    for (int i = 0; i < 2 * words; i += 2) {
      y[i] = h[i] * x[i] + h[i + 1] * x[i + 1];
      y[i + 1] = h[i + 1] * std::conj(x[i]) - h[i] * std::conj(x[i + 1]);
    }
    y = noise(y);
    for (int i = 0; i < 2 * words; i += 2) {
      combined[i] = std::conj(h[i]) * y[i] + h[i + 1] * std::conj(y[i + 1]);
      combined[i + 1] = std::conj(h[i + 1]) * y[i] - h[i] * std::conj(y[i + 1]);
    }
    counter.count(bits, qpsk.demodulate_bits(combined));
  }
  seconds = now() - start;
}

/** The whole chain, with K = 4500 and all 14 iterations. */
static void turbo(const std::string &metric, double ebn0, int frames) {
  const int k = 4500;
  const double n0 = (3.0 * k + 12) / k / inv_dB(ebn0);
  Turbo_Codec codec;
  codec.set_parameters("013 015", "013 015", 4, wcdma_turbo_interleaver_sequence(k), 14, metric, 1.0, false);
  codec.set_awgn_channel_parameters(1, n0);
  BPSK bpsk;
  AWGN_Channel noise(n0 / 2);
  const double start = now();
  for (int frame = 0; frame < frames; frame++) {
    const bvec bits = randb(k);
    bvec coded, decoded;
    codec.encode(bits, coded);
    codec.decode(noise(bpsk.modulate_bits(coded)), decoded);
    counter.count(bits, decoded);
  }
  seconds = now() - start;
}

/** The 64-state decoder alone, on blocks of 2048 bits at Eb/N0 = 2 dB. */
static void bcjr(const std::string &metric) {
  const int k = 2048;
  const double variance = (k + 6.0) / k / inv_dB(2.0);
  const ivec generators = "0171 0133";
  Convolutional_Code code;
  code.set_generator_polynomials(generators, 7);
  SISO siso;
  siso.set_generators(generators, 7);
  siso.set_map_metric(metric);
  siso.set_tail(true);
  BPSK bpsk;
  AWGN_Channel noise(variance);
  for (int frame = 0; frame < 40; frame++) {
    const bvec bits = randb(k);
    // SISO's ratios are of P(1) over P(0).
    const vec llrs = noise(bpsk.modulate_bits(code.encode_tail(bits))) * (-2 / variance);
    vec coded, data;
    const double start = now();
    siso.nsc(coded, data, llrs, zeros(k + 6));
    seconds += now() - start;
    counter.count(bits, bpsk.demodulate_bits(-data.left(k)));
  }
}

/**
 * The whole chain of a linear code with QPSK and the sphere decoder. The file holds the numbers of real components,
 * slots, antennas and receivers, Eb/N0 in dB and the number of codewords, and then each component's matrix by rows.
 */
static void sphere(const char *path) {
  std::ifstream file(path);
  int components, slots, antennas, receivers, words;
  double ebn0;
  file >> components >> slots >> antennas >> receivers >> ebn0 >> words;
  // One product gives every component's response. IT++'s levels are ±1, and QPSK's are ±√½.
  cmat stacked(components * slots, antennas);
  for (int row = 0; row < stacked.rows(); row++) {
    for (int column = 0; column < antennas; column++) {
      double re, im;
      file >> re >> im;
      stacked(row, column) = std::complex<double>(re, im) * M_SQRT1_2;
    }
  }
  const int outputs = slots * receivers;
  const double variance = slots / (components * inv_dB(ebn0)) / 2;
  ND_UPAM modem(components, 2);
  mat H(2 * outputs, components);
  QLLRvec decided;
  const double start = now();
  for (int word = 0; word < words; word++) {
    const cmat responses = stacked * randn_c(antennas, receivers);
    for (int component = 0; component < components; component++) {
      for (int output = 0; output < outputs; output++) {
        const std::complex<double> gain = responses(component * slots + output % slots, output / slots);
        H(output, component) = gain.real();
        H(output + outputs, component) = gain.imag();
      }
    }
    const bvec bits = randb(components);
    const vec y = H * modem.modulate_bits(bits) + std::sqrt(variance) * randn(2 * outputs);
    // The first sphere holds the sent word about nine times in ten, and grows where it is empty.
    modem.sphere_decoding(y, H, std::sqrt(1.5 * components * variance), 1e4, 1.5, decided);
    counter.count(bits, decided < 0);
  }
  seconds = now() - start;
}

int main(int, char **arguments) {
  // The decoders allocate their tables at every call. Handing those back to the system each time can halve their speed.
  mallopt(M_MMAP_THRESHOLD, 1 << 24);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  const std::string mode = arguments[1];
  RNG_reset(std::stoi(arguments[2]));
  if (mode == "alamouti") alamouti();
  else if (mode == "sphere") sphere(arguments[3]);
  else if (mode == "log-map") turbo("LOGMAP", 0, 16);
  else if (mode == "table") turbo("TABLE", 0, 16);
  else if (mode == "max-log") turbo("LOGMAX", 0.3, 40);
  else bcjr(mode == "bcjr-log-map" ? "logMAP" : "maxlogMAP");
  std::printf("{\"seconds\": %g, \"bits\": %.0f, \"errors\": %.0f}", seconds, counter.get_total_bits(), counter.get_errors());
}
