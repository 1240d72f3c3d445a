export interface Reservation {
  /** Frees the reservation and charges what was really used. */
  settle(usedTokens: number): void;
}

export interface Budget {
  /** Null when the tokens can never be had. A lower `rank` is served first. */
  reserve(tokens: number, rank: number): Promise<Reservation | null>;
}

interface Claim {
  tokens: number;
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
      settle(usedTokens) {
        reserved -= tokens;
        spent += usedTokens;
        serve();
      },
    };
  }

  function serve(): void {
    for (let claim = claims[0]; claim !== undefined; claim = claims[0]) {
      const canEverFit = spent + claim.tokens <= limit;
      // Requests in flight mostly use less than they reserved, so it may fit once they settle.
      if (canEverFit && spent + reserved + claim.tokens > limit) return;
      claims.shift();
      claim.resolve(canEverFit ? grant(claim.tokens) : null);
    }
  }

  return {
    reserve: (tokens, rank) =>
      new Promise((resolve) => {
        claims.push({ tokens, rank, resolve });
        claims.sort((first, second) => first.rank - second.rank);
        serve();
      }),
  };
}
