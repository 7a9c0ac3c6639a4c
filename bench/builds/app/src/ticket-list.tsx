import { compareDesc, formatDistanceToNow } from 'date-fns';
import { memo, useMemo } from 'react';
import { Link } from 'react-router';
import { useFilter } from './filter';
import { useTickets, type Ticket } from './tickets';

const Row = memo(({ ticket }: { ticket: Ticket }) => (
  <li>
    <Link to={`/tickets/${ticket.id}`}>{ticket.title}</Link> {formatDistanceToNow(ticket.opened, { addSuffix: true })}
  </li>
));

export function TicketList() {
  const tickets = useTickets();
  const { text, search } = useFilter();
  const shown = useMemo(
    () => tickets.filter(({ title }) => title.includes(text)).sort((a, b) => compareDesc(a.opened, b.opened)),
    [tickets, text],
  );
  return (
    <>
      <input type="search" value={text} onChange={(event) => search(event.target.value)} />
      <ul>
        {shown.map((ticket) => (
          <Row key={ticket.id} ticket={ticket} />
        ))}
      </ul>
    </>
  );
}
