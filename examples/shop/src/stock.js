/** Takes items out of stock, and refuses to sell more than there is. */
export function reserve(stock, items) {
  const left = { ...stock };
  for (const { name, quantity } of items) {
    if ((left[name] ?? 0) < quantity) throw new RangeError(`Not enough ${name}`);
    left[name] -= quantity;
  }
  return left;
}
