import { zodResolver } from '@hookform/resolvers/zod';
import { useForm } from 'react-hook-form';
import { useNavigate } from 'react-router';
import { draftSchema, useChange, type Draft } from './tickets';

export function TicketForm() {
  const { register, handleSubmit, formState } = useForm<Draft>({ resolver: zodResolver(draftSchema) });
  const { mutateAsync } = useChange();
  const navigate = useNavigate();

  async function save(draft: Draft) {
    await mutateAsync((all) => [...all, { ...draft, id: all.length + 1, opened: new Date(), closed: false }]);
    await navigate('/');
  }

  return (
    <form onSubmit={handleSubmit(save)}>
      {(['title', 'owner'] as const).map((field) => (
        <label key={field}>
          {field} <input {...register(field)} /> {formState.errors[field]?.message}
        </label>
      ))}
      <button>Save</button>
    </form>
  );
}
