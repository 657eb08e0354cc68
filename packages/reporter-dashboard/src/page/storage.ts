// A browser may refuse all storage. The page then works, but forgets.

type Area = 'localStorage' | 'sessionStorage';

export function recall(area: Area, key: string): string | undefined {
  try {
    return window[area].getItem(`scopemetrics ${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(area: Area, key: string, value: string): void {
  try {
    window[area].setItem(`scopemetrics ${key}`, value);
  } catch {
    // See above.
  }
}
