import { format } from 'date-fns';
import { Navigate, useParams } from 'react-router';
import { useChange, useTickets } from './tickets';

export function TicketPage() {
  const { id } = useParams();
  const ticket = useTickets().find((one) => String(one.id) === id);
  const { mutate } = useChange();
  if (!ticket) return <Navigate to="/" />;
  const toggle = () =>
    mutate((all) => all.map((one) => (one.id === ticket.id ? { ...one, closed: !one.closed } : one)));
  return (
    <article>
      <h1>{ticket.title}</h1>
      <p>
        Opened on {format(ticket.opened, 'PPP')} for {ticket.owner}
      </p>
      <button onClick={toggle}>{ticket.closed ? 'Reopen' : 'Close'}</button>
    </article>
  );
}
