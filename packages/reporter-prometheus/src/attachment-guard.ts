/**
 * Lets a reporter be in one registry at a time. A registry closes a reporter that failed to open,
 * and that call must not end the reporter's work for the first registry.
 */
export class AttachmentGuard {
  private isOpen: boolean = false;
  private refusals: number = 0;

  open(): void {
    if (this.isOpen) {
      this.refusals++;
      throw new Error('this reporter is in a registry already; make a new one');
    }
    this.isOpen = true;
  }

  /** Whether there is anything to close. */
  close(): boolean {
    if (this.refusals > 0) {
      this.refusals--;
      return false;
    }
    const wasOpen = this.isOpen;
    this.isOpen = false;
    return wasOpen;
  }
}
