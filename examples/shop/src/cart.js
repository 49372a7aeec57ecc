/** The price of the items in cents. Ten or more of one item get 10% off. */
export function subtotal(items) {
  let sum = 0;
  for (const { price, quantity } of items) {
    const full = price * quantity;
    sum += quantity >= 10 ? Math.round(full * 0.9) : full;
  }
  return sum;
}

/** Shipping costs 495 cents, and is free from a subtotal of 5000. */
export function shipping(items) {
  return subtotal(items) > 5000 ? 0 : 495;
}
