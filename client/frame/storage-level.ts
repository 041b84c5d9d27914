/** Where `persist` is asked to keep rows. The server treats all but `NONE` alike. */
export class StorageLevel {
  static readonly NONE = new StorageLevel(false, false);
  static readonly DISK_ONLY = new StorageLevel(true, false);
  static readonly MEMORY_ONLY = new StorageLevel(false, true);
  static readonly MEMORY_AND_DISK = new StorageLevel(true, true);
  static readonly MEMORY_AND_DISK_DESER = StorageLevel.MEMORY_AND_DISK;
  static readonly DISK_ONLY_2 = StorageLevel.DISK_ONLY;
  static readonly DISK_ONLY_3 = StorageLevel.DISK_ONLY;
  static readonly MEMORY_ONLY_2 = StorageLevel.MEMORY_ONLY;
  static readonly MEMORY_AND_DISK_2 = StorageLevel.MEMORY_AND_DISK;
  static readonly OFF_HEAP = StorageLevel.MEMORY_AND_DISK;

  readonly useDisk: boolean;
  readonly useMemory: boolean;

  private constructor(useDisk: boolean, useMemory: boolean) {
    this.useDisk = useDisk;
    this.useMemory = useMemory;
  }
}
