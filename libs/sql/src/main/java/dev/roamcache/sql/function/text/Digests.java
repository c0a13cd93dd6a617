package dev.roamcache.sql.function.text;

import dev.roamcache.sql.function.Context;

/** MD5 (RFC 1321) and SHA-256 (FIPS 180-4), since not every host has {@code java.security}. */
final class Digests {
  private static final int BLOCK = 64;
  private static final int[] MD5_SHIFTS = {
    7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21
  };

  /** The first 32 bits after the point of the sines of 1 to 64. */
  private static final int[] SINES = {
    0xd76aa478,
    0xe8c7b756,
    0x242070db,
    0xc1bdceee,
    0xf57c0faf,
    0x4787c62a,
    0xa8304613,
    0xfd469501,
    0x698098d8,
    0x8b44f7af,
    0xffff5bb1,
    0x895cd7be,
    0x6b901122,
    0xfd987193,
    0xa679438e,
    0x49b40821,
    0xf61e2562,
    0xc040b340,
    0x265e5a51,
    0xe9b6c7aa,
    0xd62f105d,
    0x02441453,
    0xd8a1e681,
    0xe7d3fbc8,
    0x21e1cde6,
    0xc33707d6,
    0xf4d50d87,
    0x455a14ed,
    0xa9e3e905,
    0xfcefa3f8,
    0x676f02d9,
    0x8d2a4c8a,
    0xfffa3942,
    0x8771f681,
    0x6d9d6122,
    0xfde5380c,
    0xa4beea44,
    0x4bdecfa9,
    0xf6bb4b60,
    0xbebfbc70,
    0x289b7ec6,
    0xeaa127fa,
    0xd4ef3085,
    0x04881d05,
    0xd9d4d039,
    0xe6db99e5,
    0x1fa27cf8,
    0xc4ac5665,
    0xf4292244,
    0x432aff97,
    0xab9423a7,
    0xfc93a039,
    0x655b59c3,
    0x8f0ccc92,
    0xffeff47d,
    0x85845dd1,
    0x6fa87e4f,
    0xfe2ce6e0,
    0xa3014314,
    0x4e0811a1,
    0xf7537e82,
    0xbd3af235,
    0x2ad7d2bb,
    0xeb86d391
  };

  /** The same of the square roots of the first 8 primes, and of the cube roots of the first 64. */
  private static final int[] SQUARE_ROOTS = {
    0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19
  };

  private static final int[] CUBE_ROOTS = {
    0x428a2f98,
    0x71374491,
    0xb5c0fbcf,
    0xe9b5dba5,
    0x3956c25b,
    0x59f111f1,
    0x923f82a4,
    0xab1c5ed5,
    0xd807aa98,
    0x12835b01,
    0x243185be,
    0x550c7dc3,
    0x72be5d74,
    0x80deb1fe,
    0x9bdc06a7,
    0xc19bf174,
    0xe49b69c1,
    0xefbe4786,
    0x0fc19dc6,
    0x240ca1cc,
    0x2de92c6f,
    0x4a7484aa,
    0x5cb0a9dc,
    0x76f988da,
    0x983e5152,
    0xa831c66d,
    0xb00327c8,
    0xbf597fc7,
    0xc6e00bf3,
    0xd5a79147,
    0x06ca6351,
    0x14292967,
    0x27b70a85,
    0x2e1b2138,
    0x4d2c6dfc,
    0x53380d13,
    0x650a7354,
    0x766a0abb,
    0x81c2c92e,
    0x92722c85,
    0xa2bfe8a1,
    0xa81a664b,
    0xc24b8b70,
    0xc76c51a3,
    0xd192e819,
    0xd6990624,
    0xf40e3585,
    0x106aa070,
    0x19a4c116,
    0x1e376c08,
    0x2748774c,
    0x34b0bcb5,
    0x391c0cb3,
    0x4ed8aa4a,
    0x5b9cca4f,
    0x682e6ff3,
    0x748f82ee,
    0x78a5636f,
    0x84c87814,
    0x8cc70208,
    0x90befffa,
    0xa4506ceb,
    0xbef9a3f7,
    0xc67178f2
  };

  private Digests() {}

  static byte[] md5(byte[] message, Context context) {
    int[] words = padded(message, false);
    int[] state = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476};
    for (int block = 0; block < words.length; block += 16) {
      context.work(4);
      int a = state[0];
      int b = state[1];
      int c = state[2];
      int d = state[3];
      for (int i = 0; i < 64; i++) {
        int mix =
            switch (i / 16) {
              case 0 -> ((b & c) | (~b & d)) + words[block + i];
              case 1 -> ((d & b) | (~d & c)) + words[block + (5 * i + 1) % 16];
              case 2 -> (b ^ c ^ d) + words[block + (3 * i + 5) % 16];
              default -> (c ^ (b | ~d)) + words[block + 7 * i % 16];
            };
        int turned = Integer.rotateLeft(a + mix + SINES[i], MD5_SHIFTS[i / 16 * 4 + i % 4]);
        a = d;
        d = c;
        c = b;
        b += turned;
      }
      add(state, new int[] {a, b, c, d});
    }
    return bytes(state, false);
  }

  static byte[] sha256(byte[] message, Context context) {
    int[] words = padded(message, true);
    int[] state = SQUARE_ROOTS.clone();
    int[] schedule = new int[64];
    for (int block = 0; block < words.length; block += 16) {
      context.work(8);
      System.arraycopy(words, block, schedule, 0, 16);
      for (int i = 16; i < 64; i++) {
        int far = schedule[i - 15];
        int near = schedule[i - 2];
        schedule[i] =
            schedule[i - 16]
                + schedule[i - 7]
                + (turns(far, 7, 18) ^ (far >>> 3))
                + (turns(near, 17, 19) ^ (near >>> 10));
      }
      int[] v = state.clone();
      for (int i = 0; i < 64; i++) {
        int choice = (v[4] & v[5]) ^ (~v[4] & v[6]);
        int majority = (v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]);
        int first =
            v[7]
                + (turns(v[4], 6, 11) ^ Integer.rotateRight(v[4], 25))
                + choice
                + CUBE_ROOTS[i]
                + schedule[i];
        int second = (turns(v[0], 2, 13) ^ Integer.rotateRight(v[0], 22)) + majority;
        System.arraycopy(v, 0, v, 1, 7);
        v[4] += first;
        v[0] = first + second;
      }
      add(state, v);
    }
    return bytes(state, true);
  }

  private static int turns(int word, int one, int other) {
    return Integer.rotateRight(word, one) ^ Integer.rotateRight(word, other);
  }

  private static void add(int[] state, int[] more) {
    for (int i = 0; i < state.length; i++) {
      state[i] += more[i];
    }
  }

  /** The message, a set bit, zeros, and the message's length in bits, as whole blocks of words. */
  private static int[] padded(byte[] message, boolean bigEndian) {
    int[] words = new int[((message.length + 8) / BLOCK + 1) * 16];
    for (int i = 0; i <= message.length; i++) {
      words[i / 4] |= (i < message.length ? message[i] & 0xff : 0x80) << shift(i, bigEndian);
    }
    long bits = 8L * message.length;
    words[words.length - (bigEndian ? 1 : 2)] = (int) bits;
    words[words.length - (bigEndian ? 2 : 1)] = (int) (bits >>> 32);
    return words;
  }

  private static byte[] bytes(int[] words, boolean bigEndian) {
    byte[] bytes = new byte[4 * words.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (words[i / 4] >>> shift(i, bigEndian));
    }
    return bytes;
  }

  private static int shift(int index, boolean bigEndian) {
    return 8 * (bigEndian ? 3 - index % 4 : index % 4);
  }
}
