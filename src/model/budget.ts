export interface Reservation {
  tokens: number;
  /** Frees the reservation and charges what was really used. */
  settle(usedTokens: number): void;
}

export interface Budget {
  /**
   * Grants `most`, or all that is left once that is less. Null when not even `least` can ever be
   * had. A lower `rank` is served first.
   */
  reserve(wanted: { least: number; most: number }, rank: number): Promise<Reservation | null>;
}

interface Claim {
  least: number;
  most: number;
  rank: number;
  resolve(reservation: Reservation | null): void;
}

export function createBudget(limit: number): Budget {
  const claims: Claim[] = [];
  let spent = 0;
  let reserved = 0;

  function grant(tokens: number): Reservation {
    reserved += tokens;
    return {
      tokens,
      settle(usedTokens) {
        reserved -= tokens;
        spent += usedTokens;
        serve();
      },
    };
  }

  function serve(): void {
    for (let claim = claims[0]; claim !== undefined; claim = claims[0]) {
      const tokens = Math.min(claim.most, limit - spent);
      const canEverFit = tokens >= claim.least;
      // Requests in flight mostly use less than they reserved, so it may fit once they settle.
      if (canEverFit && spent + reserved + tokens > limit) return;
      claims.shift();
      claim.resolve(canEverFit ? grant(tokens) : null);
    }
  }

  return {
    reserve: (wanted, rank) =>
      new Promise((resolve) => {
        claims.push({ ...wanted, rank, resolve });
        claims.sort((first, second) => first.rank - second.rank);
        serve();
      }),
  };
}
