// Figures from public tables. They are only told to the user: no search reads them.

type Table = Readonly<Record<number, Readonly<Record<number, number>> | undefined>>;

/**
 * The mean energy at least distance 1, by dimension and size. From E. Agrell's database of sphere packings, as copied
 * in the collection below. Its 16 points in 4-D are stored rounded, which gives 0.774324; this is their true value.
 */
export const PACKINGS: Table = {
  2: { 4: 0.5, 8: 1.078125, 16: 2.1875, 32: 4.397461, 64: 8.8125, 128: 17.636047, 256: 35.253601 },
  4: { 4: 0.375, 8: 0.5, 16: 0.7738, 32: 1.133164, 64: 1.678223, 128: 2.385803, 256: 3.375, 4096: 13.573397 },
};

/** The code rate of the next table. */
export const TABLED_CODE_RATE = 0.8;

/**
 * The SNR in dB at which the GMI in AWGN is 0.8·log₂(size), by dimension and size. Each is the best of its size in
 * TU Eindhoven's collection of labelled constellations, June 2023, though not each was designed for this level.
 */
export const LABELLED: Table = {
  2: { 8: 7.752, 16: 10.117, 32: 12.572, 64: 15.003, 128: 17.417, 256: 19.745, 512: 22.216, 1024: 24.492 },
  4: { 8: 2.752, 16: 4.07, 32: 5.924, 64: 7.417, 128: 8.672, 256: 9.962, 512: 11.205, 1024: 12.502 },
};

/** The same for the non-uniform constellations of ATSC A/322, by size and by their code rate in fifteenths. */
export const ATSC: Table = {
  16: {
    2: -3.466,
    3: -0.883,
    4: 0.81,
    5: 2.221,
    6: 3.465,
    7: 4.589,
    8: 5.664,
    9: 6.737,
    10: 7.803,
    11: 8.973,
    12: 10.115,
    13: 11.379,
  },
  64: {
    2: -1.052,
    3: 1.557,
    4: 3.462,
    5: 5.252,
    6: 6.779,
    7: 8.236,
    8: 9.562,
    9: 10.875,
    10: 12.216,
    11: 13.642,
    12: 15.045,
    13: 16.542,
  },
  256: {
    2: 0.814,
    3: 3.463,
    4: 5.785,
    5: 7.812,
    6: 9.607,
    7: 11.345,
    8: 13.054,
    9: 14.742,
    10: 16.388,
    11: 18.088,
    12: 19.845,
    13: 21.672,
  },
};
