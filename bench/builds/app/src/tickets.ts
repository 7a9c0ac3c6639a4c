import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { z } from 'zod';

export const draftSchema = z.object({
  title: z.string().trim().min(3),
  owner: z.email().refine((address) => !address.startsWith('noreply'), 'Somebody has to read it'),
});
const ticketSchema = draftSchema.extend({ id: z.number(), opened: z.coerce.date(), closed: z.boolean() });

export type Draft = z.infer<typeof draftSchema>;
export type Ticket = z.infer<typeof ticketSchema>;

function load(): Ticket[] {
  return z.array(ticketSchema).parse(JSON.parse(localStorage.getItem('tickets') ?? '[]'));
}

export function useTickets(): Ticket[] {
  return useQuery({ queryKey: ['tickets'], queryFn: load }).data ?? [];
}

export function useChange() {
  const client = useQueryClient();
  return useMutation({
    mutationFn: async (change: (tickets: Ticket[]) => Ticket[]) =>
      localStorage.setItem('tickets', JSON.stringify(change(load()))),
    onSuccess: () => client.invalidateQueries({ queryKey: ['tickets'] }),
  });
}
