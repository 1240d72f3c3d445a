import { z } from 'zod';

/** What an event said of its pull request, which GitHub's API may not show for some seconds. */
export const announcementSchema = z.object({
  head: z.string().optional(),
  /** The head that a push replaced. */
  formerHead: z.string().optional(),
  baseRef: z.string().optional(),
  isReady: z.boolean().optional(),
  isOpen: z.boolean().optional(),
  isStacked: z.boolean().optional(),
  /** The label that was added or removed. */
  label: z.object({ name: z.string(), isSet: z.boolean() }).optional(),
  /** The pull request's `updated_at`. */
  updatedAt: z.string().optional(),
});

export type Announcement = z.output<typeof announcementSchema>;

/** Events come in any order, so their own times say which has the last word. */
export function joinAnnouncements(all: readonly Announcement[]): Announcement {
  const facts = all
    .toSorted((one, other) => (one.updatedAt ?? '').localeCompare(other.updatedAt ?? ''))
    .flatMap((each) => Object.entries(each).filter(([, value]) => value));
  return Object.fromEntries(facts);
}
