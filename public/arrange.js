// Moves rows in the page and writes the result into the form. Without this file, the server moves the ticked rows.

const form = document.querySelector('form.arrange')
const board = form.querySelector('.board')
const field = (name) => form.querySelector(`[name=${name}]`)
const part = (name) => document.getElementById(`arrange-${name}`)

const isColumn = (row) => row.parentElement === board
const columnOf = (row) => row.closest('.board-column')
const itemsOf = (column) => column.querySelector('ol')
const nameOf = (row) => row.querySelector('span').textContent
const idsOf = (rows) => [...rows].map((row) => row.dataset.id).join()
const fill = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name])
const hasUnsaved = () => field('layout').value !== field('shown').value

let isLeaving = false

form.classList.add('scripted')
// Added here, because in the page they would be half of a long menu's size.
for (const tick of board.querySelectorAll('input')) {
  const row = tick.closest('li')
  const handle = part('handle').content.firstElementChild.cloneNode()
  handle.setAttribute('aria-label', fill(handle.getAttribute('aria-label'), { name: nameOf(row) }))
  row.dataset.id = tick.value
  row.prepend(handle)
}
board.addEventListener('keydown', moveByKey)
board.addEventListener('pointerdown', drag)
field('move').addEventListener('click', moveTicked)
part('find').addEventListener('input', filter)
part('find').addEventListener('keydown', (event) => event.key === 'Enter' && event.preventDefault())
for (const button of form.querySelectorAll('.arrange-tools button'))
  button.addEventListener('click', () => {
    for (const details of board.querySelectorAll('details')) details.open = button.value === 'unfold'
  })
form.addEventListener('submit', leave)
part('discard').addEventListener('click', leave)
addEventListener('beforeunload', (event) => hasUnsaved() && !isLeaving && event.preventDefault())

function leave() {
  isLeaving = true
}

/** Puts a row before another, or last in the list. */
function place(row, list, before = null) {
  if (before === row || (row.parentElement === list && row.nextElementSibling === before)) return
  list.insertBefore(row, before)
  row.classList.add('moved')
  if (list === board) return
  columnOf(row).hidden = false
  list.parentElement.open = true
}

function record(row) {
  const columns = [...board.children]
  for (const column of columns) column.querySelector('summary small').textContent = itemsOf(column).children.length
  field('layout').value = columns.map((column) => `${column.dataset.id}:${idsOf(itemsOf(column).children)}`).join(';')
  if (!hasUnsaved()) for (const moved of board.querySelectorAll('.moved')) moved.classList.remove('moved')
  field('touchedcolumns').value = idsOf(board.querySelectorAll('.board-column.moved'))
  field('toucheditems').value = idsOf(board.querySelectorAll('.board-item.moved'))
  const count = board.querySelectorAll('.moved').length
  part('unsaved').textContent = count ? fill(form.dataset.moveCount, { count }) : ''
  part('discard').hidden = !count

  const siblings = [...row.parentElement.children]
  part('said').textContent = fill(isColumn(row) ? form.dataset.columnAt : form.dataset.itemAt, {
    name: nameOf(row),
    position: siblings.indexOf(row) + 1,
    count: siblings.length,
    column: nameOf(columnOf(row)),
  })
  const handle = row.querySelector('.handle')
  handle.focus({ preventScroll: true })
  handle.scrollIntoView({ block: 'nearest' })
}

function moveByKey(event) {
  if (!event.target.matches('.handle') || event.altKey || event.ctrlKey || event.metaKey) return
  const row = event.target.parentElement
  const { parentElement: list, previousElementSibling: previous, nextElementSibling: next } = row
  const enter = (column, isAtTop) =>
    column && !isColumn(row) && place(row, itemsOf(column), isAtTop ? itemsOf(column).firstElementChild : null)
  const { previousElementSibling: above, nextElementSibling: below } = columnOf(row)
  const move = {
    ArrowUp: () => (previous ? place(row, list, previous) : enter(above)),
    ArrowDown: () => (next ? place(row, list, next.nextElementSibling) : enter(below, true)),
    ArrowLeft: () => enter(above),
    ArrowRight: () => enter(below),
    Home: () => place(row, list, list.firstElementChild),
    End: () => place(row, list),
  }[event.key]
  if (!move) return
  event.preventDefault()
  move()
  record(row)
}

function moveTicked(event) {
  event.preventDefault()
  const ticks = [...board.querySelectorAll('input:checked')]
  if (ticks.length === 0 || !field('position').reportValidity()) return
  const rows = ticks.map((tick) => tick.closest('li'))
  const picked = new Set(rows)
  const to = [...board.children].find((column) => column.dataset.id === field('to').value)
  const listFor = (row) => (to && !isColumn(row) ? itemsOf(to) : row.parentElement)
  for (const list of new Set(rows.map(listFor))) {
    const before = [...list.children].filter((row) => !picked.has(row))[field('position').value - 1]
    for (const row of rows) if (listFor(row) === list) place(row, list, before)
  }
  for (const tick of ticks) tick.checked = false
  field('to').value = ''
  field('position').value = ''
  record(rows[0])
}

/** Pointer events and not the browser's own drag and drop, which many phones lack. */
function drag(start) {
  const handle = start.target.closest('.handle')
  if (!handle || start.button !== 0 || !start.isPrimary) return
  const row = handle.parentElement
  const startY = start.clientY + scrollY
  const listening = new AbortController()
  const on = (type, listener) => addEventListener(type, listener, { signal: listening.signal })
  let y = start.clientY
  let target
  let frame

  function follow() {
    row.classList.add('dragged')
    const [top, bottom] = [110, form.querySelector('.bar').getBoundingClientRect().top - 30]
    const edges = board.getBoundingClientRect()
    if (y < top && edges.top < top) scrollBy(0, (y - top) / 3)
    if (y > bottom && edges.bottom > bottom + 30) scrollBy(0, (y - bottom) / 3)
    row.style.translate = `0 ${y + scrollY - startY}px`
    target?.marked.removeAttribute('data-drop')
    target = targetAt(row, y)
    target?.marked.setAttribute('data-drop', target.side)
    frame = requestAnimationFrame(follow)
  }

  function end(isDropped) {
    listening.abort()
    cancelAnimationFrame(frame)
    target?.marked.removeAttribute('data-drop')
    const drop = isDropped && frame && targetAt(row, y)
    row.classList.remove('dragged')
    row.style.translate = ''
    if (!drop) return
    place(row, drop.list, drop.before)
    record(row)
  }

  handle.setPointerCapture(start.pointerId)
  on('pointermove', (event) => {
    if (event.pointerId !== start.pointerId) return
    y = event.clientY
    if (!frame && Math.abs(y - start.clientY) > 4) follow()
  })
  on('pointerup', () => end(true))
  on('pointercancel', () => end(false))
  on('keydown', (event) => event.key === 'Escape' && end(false))
}

/** Where a row would land if dropped at this height, and the element that shows it. */
function targetAt(row, y) {
  const rowAt = (list) => {
    const others = [...list.children].filter((other) => other !== row && !other.hidden)
    return others.find((other) => y < other.getBoundingClientRect().bottom) ?? others.at(-1)
  }
  const beside = (marked) => {
    const { top, height } = marked.getBoundingClientRect()
    const side = y < top + height / 2 ? 'before' : 'after'
    return { marked, side, list: marked.parentElement, before: side === 'before' ? marked : marked.nextElementSibling }
  }
  const column = rowAt(board)
  if (!column) return
  if (isColumn(row)) return beside(column)
  const item = column.querySelector('details').open && rowAt(itemsOf(column))
  return item ? beside(item) : { marked: column, side: 'inside', list: itemsOf(column) }
}

function filter() {
  const wanted = part('find').value.trim().toLowerCase()
  const matches = (row) => nameOf(row).toLowerCase().includes(wanted)
  for (const column of board.children) {
    const items = [...itemsOf(column).children]
    const isNamed = matches(column)
    for (const item of items) item.hidden = !isNamed && !matches(item)
    column.hidden = !isNamed && items.every((item) => item.hidden)
    const details = column.querySelector('details')
    // Clearing the box folds again what the search unfolded.
    if (wanted && !column.hidden && !details.open) details.open = details.toggleAttribute('data-found', true)
    if (!wanted && details.hasAttribute('data-found')) {
      details.removeAttribute('data-found')
      details.open = details.querySelector('.moved, :checked') !== null
    }
  }
  part('no-match').hidden = [...board.children].some((column) => !column.hidden)
}
