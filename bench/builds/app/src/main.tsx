import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, Link, Outlet, RouterProvider } from 'react-router';
import { TicketList } from './ticket-list';
import { TicketPage } from './ticket-page';

function Layout() {
  return (
    <main>
      <nav>
        <Link to="/">Tickets</Link> <Link to="/new">New</Link>
      </nav>
      <Outlet />
    </main>
  );
}

const router = createBrowserRouter([
  {
    element: <Layout />,
    children: [
      { index: true, element: <TicketList /> },
      { path: 'tickets/:id', element: <TicketPage /> },
      { path: 'new', lazy: async () => ({ Component: (await import('./ticket-form')).TicketForm }) },
    ],
  },
]);

createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <QueryClientProvider client={new QueryClient()}>
      <RouterProvider router={router} />
    </QueryClientProvider>
  </StrictMode>,
);
