/** The business itself, kept in memory. It knows nothing about permissions. */
export function createShop() {
  const orders = [
    { id: 'SO-1001', customer: 'Lakeside Café', product: 'Green tea', quantity: 40, total: 480, refunded: false },
    { id: 'SO-1002', customer: 'Hilltop Grocers', product: 'Teapot', quantity: 12, total: 300, refunded: false },
    { id: 'SO-1003', customer: 'Lakeside Café', product: 'Oolong tea', quantity: 15, total: 270, refunded: false },
    { id: 'SO-1004', customer: 'Station Hotel', product: 'Green tea', quantity: 80, total: 960, refunded: false },
  ]
  const stock = new Map([
    ['Green tea', 320],
    ['Oolong tea', 145],
    ['Teapot', 38],
  ])

  return {
    orders,
    stock,
    refund(id: string) {
      const order = orders.find((order) => order.id === id && !order.refunded)
      if (!order) return undefined
      order.refunded = true
      stock.set(order.product, (stock.get(order.product) ?? 0) + order.quantity)
      return order
    },
    sales() {
      const totals = new Map<string, number>()
      for (const { customer, total, refunded } of orders)
        totals.set(customer, (totals.get(customer) ?? 0) + (refunded ? 0 : total))
      return totals
    },
  }
}
