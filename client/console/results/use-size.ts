import { useLayoutEffect, useState } from 'preact/hooks';

export type Size = Readonly<{ width: number; height: number }>;

export function useSize(element: Readonly<{ current: HTMLElement | null }>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current as HTMLElement;
    const measure = (): void => setSize({ width: target.clientWidth, height: target.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, []);
  return size;
}
